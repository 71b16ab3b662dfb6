import { describe, expect, test } from 'vitest';
import { GRACE_MS } from '../../src/api/grace.ts';
import { configText, startDashboardWorld } from '../support/visitor.ts';

describe('Remove my data', () => {
  test('deletes every config file, revokes the authorization and links to uninstalling', async () => {
    const { ada, github, visitor, visitorAs, advance } = await startDashboardWorld();
    ada.commitConfig(['old'], { repo: '.github' });
    const otherBrowser = await visitorAs('ada');
    expect((await visitor.request('GET /api/accounts/ada/data')).json.files).toHaveLength(2);
    const { json } = await visitor.request('DELETE /api/accounts/ada/data', { confirm: 'ada' });
    expect(json.uninstallUrl).toBe(`${github.url}/settings/installations/${ada.installationId}`);
    expect([configText(ada), configText(ada, { repo: '.github' }), visitor.cookies.size]).toEqual([
      undefined,
      undefined,
      0,
    ]);
    await advance(GRACE_MS);
    expect(await otherBrowser.refusal('GET /api/session')).toBe('401 signed-out');
  });

  test('says so, and revokes nothing, where the file cannot be deleted', async () => {
    const { ada, visitor } = await startDashboardWorld();
    ada.repo('gitpins-config').protectsDefaultBranch = true;
    expect(await visitor.refusal('DELETE /api/accounts/ada/data', { confirm: 'ada' })).toBe(
      '409 undeletable',
    );
    expect((await visitor.request('GET /api/session')).status).toBe(200);
  });

  test.each([
    [
      'the file in force is protected',
      'gitpins-config',
      { protectsDefaultBranch: true },
      'protected',
    ],
    ['a beaten file is archived', '.github', { isArchived: true }, 'read-only'],
    ['a beaten file may only be read', '.github', { roles: { ada: 'read' } }, 'read-only'],
    [
      'a beaten file cannot be seen',
      '.github',
      { isPrivate: true, roles: { ada: undefined } },
      'hidden',
    ],
  ])('deletes nothing where %s', async (_name, name, settings, reason) => {
    const { github, visitor } = await startDashboardWorld();
    const acme = github.addAccount('acme', ['site'], 'Organization');
    acme.members.set('ada', 'write');
    const homes = ['gitpins-config', '.github', 'acme'];
    for (const repo of homes) acme.commitConfig(['site'], { repo, silently: true });
    Object.assign(acme.repo(name), settings);
    const file = reason === 'hidden' ? null : `${name}/.github/gitpins.yml`;
    expect((await visitor.request('GET /api/accounts/acme/data')).json).toMatchObject({
      obstacles: [{ reason, file }],
    });
    expect(await visitor.refusal('DELETE /api/accounts/acme/data', { confirm: 'acme' })).toBe(
      '409 undeletable',
    );
    expect(homes.filter((repo) => configText(acme, { repo }))).toEqual(homes);
  });

  test('says so where GitHub fails halfway, and leaves the file in force', async () => {
    const { ada, github, visitor } = await startDashboardWorld();
    ada.commitConfig(['old'], { repo: '.github' });
    github.fail(/DELETE .*gitpins-config/, { reply: { status: 500 } });
    expect(await visitor.refusal('DELETE /api/accounts/ada/data', { confirm: 'ada' })).toBe(
      '502 partly-removed',
    );
    expect(configText(ada)).toContain('one');
  });
});
