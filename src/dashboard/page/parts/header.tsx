import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { SessionView } from '../../replies.ts';
import { api } from '../api.ts';
import { recall, remember } from '../storage.ts';
import { type Language, useText } from '../text/index.ts';
import { forgetEdits, hasUnsavedEdits } from '../unsaved.ts';
import { Choice } from './choice.tsx';

const THEMES = ['system', 'light', 'dark'] as const;
type Theme = (typeof THEMES)[number];
const LANGUAGES = [
  ['en', 'English'],
  ['es', 'Español'],
] as const;

export function initialTheme(): Theme {
  return THEMES.find((theme) => theme === recall('localStorage', 'theme')) ?? 'system';
}

export function applyTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
}

interface HeaderProps {
  session: SessionView | undefined;
  account: string | undefined;
  onLanguage(language: Language): void;
}

export function Header({ session, account, onLanguage }: HeaderProps): VNode {
  const { t, language } = useText();
  const [theme, setTheme] = useState(initialTheme);
  const isAdminPage = location.pathname === '/admin';

  function chooseTheme(chosen: Theme): void {
    remember('localStorage', 'theme', chosen);
    applyTheme(chosen);
    setTheme(chosen);
  }
  function chooseLanguage(chosen: Language): void {
    remember('localStorage', 'language', chosen);
    onLanguage(chosen);
  }
  async function signOut(): Promise<void> {
    if (hasUnsavedEdits() && !confirm(t('signOut.unsaved'))) return;
    forgetEdits();
    // If this fails, the page that loads next shows that the user is still signed in.
    await api('/session', 'DELETE').catch(() => {});
    location.assign('/');
  }

  return (
    <header>
      <a class="brand" href="/">
        <img src="/assets/icon.svg" alt="" width="26" height="26" />
        gitpins
      </a>
      {session && account && (
        <Choice
          label={t('account')}
          value={account}
          options={[
            ...session.accounts.map(({ login }) => [login, login] as const),
            ...(session.installUrl && !session.isAppPrivate
              ? [['+', `+ ${t('addAccount')}`] as const]
              : []),
          ]}
          onChoose={(login) =>
            location.assign(login === '+' ? `${session.installUrl}` : `#/${login}/order`)
          }
        />
      )}
      <div class="actions preferences">
        {session?.user.isAdmin && (
          <a class="button quiet" href={isAdminPage ? '/' : '/admin'}>
            {t(isAdminPage ? 'admin.dashboard' : 'admin')}
          </a>
        )}
        <Choice
          label={t('language')}
          value={language}
          options={LANGUAGES}
          onChoose={chooseLanguage}
        />
        <Choice
          label={t('theme')}
          value={theme}
          options={THEMES.map((each) => [each, t(`theme.${each}`)] as const)}
          onChoose={chooseTheme}
        />
        {session && (
          <button type="button" class="quiet" onClick={signOut}>
            {t('signOut')}
          </button>
        )}
      </div>
    </header>
  );
}
