import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";

/** @param {import("@playwright/test").Page} page */
export async function expectAccessible(page) {
  const axe = new AxeBuilder({ page }).withTags(["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]);
  const { violations } = await axe.analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
}
