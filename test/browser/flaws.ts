import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Page } from 'playwright-core';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** Serious axe-core findings, by all rules or by one, any sideways scrolling, and words that leave their button. */
export async function flawsOn(page: Page, rule?: string) {
  await page.locator('.skeleton').first().waitFor({ state: 'detached' });
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(AXE);
  const options = { resultTypes: ['violations'], ...(rule && { runOnly: [rule] }) };
  const { violations, overflow, spilt } = await page.evaluate(async (chosen) => {
    const { scrollWidth, clientWidth } = document.documentElement;
    return {
      violations: (await window.axe.run(chosen)).violations,
      overflow: scrollWidth - clientWidth,
      spilt: [...document.querySelectorAll('button, .button')]
        .filter((each) => each.scrollWidth > each.clientWidth + 1)
        .map((each) => each.textContent),
    };
  }, options);
  return [
    ...violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    ...spilt.map((words) => `too long for its button: ${words}`),
    ...(overflow > 0 ? [`${overflow} px too wide`] : []),
  ];
}
