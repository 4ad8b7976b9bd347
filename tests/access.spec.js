import { expectAccessible } from "./support/access.js";
import { expect, test } from "./support/app.js";

const VIEWS = [
  "view=calculator",
  "r=9,4x15&b=8&pn=4&pr=3&pb=6",
  "r=6,3,3,0&b=6x3&w=1&mode=present&title=Lecture",
  "view=tour&step=3&guess=1",
  "view=watch&sender=you&picks=1,9",
  "n=3&r=1&b=2&view=recursion",
  "view=message",
  "view=challenge&myr=5,4,1,0&myb=6,2,0",
  "view=lesson&edit=1&lesson=lesson version: 1%0Astep: A%0Aview: n=1%26r=1%0Achoice: B",
  "n=4&r=3&b=9&view=optimize",
  "view=curves",
  "view=paper&n2=4",
  "view=shaper&shaper=tbf rate 10mbit burst 10kbit",
  "view=trace&depth=1000",
];

for (const keys of VIEWS) {
  test(`${keys} passes axe in both themes, and fits a phone`, async ({ app, page }) => {
    await app.open(keys);
    await app.settle();
    await expectAccessible(page);
    await app.button("Switch between light and dark").click();
    await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
    await app.settle();
    await expectAccessible(page);

    await page.setViewportSize({ width: 375, height: 667 });
    await app.settle();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  });
}

for (const colorScheme of ["light", "dark"]) {
  test(`a table and the share dialog pass axe on a ${colorScheme} system`, async ({
    app,
    page,
  }) => {
    await page.emulateMedia({ colorScheme });
    await app.open("more=1");
    await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
    await (await app.exportEntry("Table: Entropy still to come")).press("Enter");
    await expect(page.getByRole("row").nth(1)).toBeVisible();
    await app.settle();
    await expectAccessible(page);
    await app.button("Share").press("Enter");
    await expectAccessible(page);
  });
}

test("a change by keyboard is announced", async ({ app, page }) => {
  await app.open("n=4&r=3&b=5");
  await app.slider("Bucket depth").press("ArrowRight");
  await expect(page.getByRole("status")).toContainText("20.0355 bits can pass");
});

test("tokens do not move for those who ask for less motion", async ({ app, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await app.open("view=watch");
  await app.settle();
  await app.button("Step").click();
  await expect(page.locator(".hand")).toHaveCSS("animation-name", "none");
});
