import { expectAccessible } from "./support/access.js";
import { expect, test } from "./support/app.js";

const saveButtons = (page) => page.getByRole("button", { name: /^Save as \w+:/ });

for (const view of ["calculator", "optimize", "curves", "paper&n2=2", "message", "shaper"]) {
  test(`no card of view=${view} has more than one export control`, async ({ app, page }) => {
    await app.open(`n=4&r=3&b=6&view=${view}`);
    await app.settle();
    const menus = await page
      .locator(".card")
      .evaluateAll((cards) => cards.map((card) => card.querySelectorAll(".export").length));
    expect(Math.max(...menus)).toBe(1);
    await expect(saveButtons(page)).toHaveCount(0);
  });
}

test("a step of a lesson has no export menu", async ({ app, page }) => {
  const lesson = "lesson version: 1\nstep: A\nview: n=4&r=3&b=6&view=optimize";
  await app.open(new URLSearchParams({ view: "lesson", lesson }));
  await expect(page.locator(".plot").first()).toBeVisible();
  await expect(page.locator(".export:visible")).toHaveCount(0);
});

test("the menu works by keyboard, and closes when its user turns away", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6&view=optimize");
  await app.settle();
  const menu = page.getByLabel("Export: Optimal increments");
  await menu.press("Enter");
  await expect(saveButtons(page)).toHaveText(["Save as CSV", "Save as SVG", "Save as PNG"]);
  await expectAccessible(page);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Escape");
  await expect(saveButtons(page)).toHaveCount(0);
  await expect(menu).toBeFocused();

  await menu.click();
  await page.getByLabel("Export: Optimal regulator").click();
  await expect(saveButtons(page)).toHaveText(["Save as CSV", "Save as LaTeX"]);
  await page.getByRole("heading", { name: "Optimal increments" }).click();
  await expect(saveButtons(page)).toHaveCount(0);

  await app.saved("Save as CSV: Optimal increments");
  await expect(saveButtons(page)).toHaveCount(0);
  await expect(menu).toBeFocused();
});
