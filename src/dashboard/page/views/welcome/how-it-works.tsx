import type { VNode } from 'preact';
import { useText } from '../../text/index.ts';

const STEPS = ['choose', 'notice', 'touch', 'report'] as const;
const SECTIONS = [
  ['know', ['dates', 'visible', 'cards', 'rules']],
  ['permissions', ['contents', 'checks', 'metadata']],
] as const;

export function HowItWorks(): VNode {
  const { t } = useText();
  return (
    <article class="narrow">
      <h1>{t('howItWorks')}</h1>
      <p class="lead">{t('how.lead')}</p>
      <section class="card stack">
        <h2>{t('how.steps')}</h2>
        <ol class="steps">
          {STEPS.map((step) => (
            <li key={step}>{t(`how.step.${step}`)}</li>
          ))}
        </ol>
      </section>
      {SECTIONS.map(([section, points]) => (
        <section key={section} class="card stack">
          <h2>{t(`how.${section}`)}</h2>
          <dl class="points">
            {points.map((point) => (
              <div key={point}>
                <dt>{t(`how.${point}`)}</dt>
                <dd>{t(`how.${point}.text`)}</dd>
              </div>
            ))}
          </dl>
        </section>
      ))}
      <p>
        <a class="button primary" href="/">
          {t('notFound.home')}
        </a>
      </p>
    </article>
  );
}
