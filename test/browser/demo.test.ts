import { expect, onTestFinished, test } from 'vitest';
import { startTour } from '../demo/tour.ts';
import { findChromium } from './chromium.ts';
import { photograph } from './pictures.ts';
import { blankTab, DEMO_PINS, handsOn } from './stage.ts';

test.skipIf(!findChromium())(
  "the demo's button makes a push that is repaired, and every link leads to a page",
  async () => {
    const { server, sandbox, demo } = await startTour();
    onTestFinished(() => server.stop().then(sandbox.close));
    const { page } = await blankTab();
    const { press, openTab, sees } = handsOn(page);
    await page.goto(server.url);
    await openTab('Sign in with GitHub');
    await openTab('Continue as demo');
    await sees('Your profile is in order');
    await press('Push to old-homework');
    await sees(/old-homework is in the way.*A repair should begin/);
    await photograph(page, 'demo');
    const linksOnPage = () =>
      page.locator('a[target]').evaluateAll((all) => all.map(({ href }) => href));
    const links = await linksOnPage();
    await sees('Your profile is in order');
    expect(demo.profile().slice(0, 5)).toEqual([...DEMO_PINS, 'old-homework']);

    await page.getByLabel('Account').selectOption('demo-org');
    await sees('Give your order a home');
    links.push(...(await linksOnPage()), `${sandbox.url}/apps/gitpins/installations/new`);
    expect(links.length).toBeGreaterThan(20);
    for (const link of new Set(links)) {
      const { status, headers } = await fetch(link, { headers: { accept: 'text/html' } });
      expect([link, status, headers.get('content-type')]).toEqual([
        link,
        200,
        'text/html; charset=utf-8',
      ]);
    }
  },
);
