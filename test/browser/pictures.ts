import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { flawsOn } from './flaws.ts';
import { PHONE } from './stage.ts';

/**
 * With SCREENSHOTS=some/folder, saves pictures of a state that a test has reached and checks it with
 * axe-core: on a desktop in English, and on a phone in Spanish.
 */
export async function photograph(page: Page, name: string, subject = 'header') {
  const { SCREENSHOTS } = process.env;
  if (!SCREENSHOTS) return;
  const looks = [
    ['phone-es', PHONE.viewport, 'es'],
    ['desktop', page.viewportSize(), 'en'],
  ];
  for (const [look, viewport, language] of looks) {
    await page.setViewportSize(viewport);
    // A dialog may be in the way.
    await page
      .locator('header select:has(option[value="es"])')
      .selectOption(language, { force: true });
    await page
      .locator(subject)
      .first()
      .evaluate((each) => each.scrollIntoView({ block: 'center' }));
    await page.screenshot({ path: join(SCREENSHOTS, `${name}-${look}.png`) });
    expect(await flawsOn(page)).toEqual([]);
  }
}
