import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Page } from 'playwright-core';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** Serious axe-core findings, any sideways scrolling, and words that leave their button. */
export async function flawsOn(page: Page) {
  await page.locator('.skeleton').first().waitFor({ state: 'detached' });
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(AXE);
  const { violations, overflow, spilt } = await page.evaluate(async () => {
    const { scrollWidth, clientWidth } = document.documentElement;
    return {
      violations: (await window.axe.run({ resultTypes: ['violations'] })).violations,
      overflow: scrollWidth - clientWidth,
      spilt: [...document.querySelectorAll('button, .button')]
        .filter((each) => each.scrollWidth > each.clientWidth + 1)
        .map((each) => each.textContent),
    };
  });
  return [
    ...violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    ...spilt.map((words) => `too long for its button: ${words}`),
    ...(overflow > 0 ? [`${overflow} px too wide`] : []),
  ];
}
