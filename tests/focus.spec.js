import { expect, test } from "./support/app.js";

test("the focus follows long work, and Escape cancels it", async ({ app, page }) => {
  await app.open("n=100000&r=1000&b=100000");
  await app.button("Start").press("Enter");
  await expect(app.button("Cancel")).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(app.button("Run again")).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(app.button("Cancel")).toBeFocused();

  await app.button("Share").press("Enter");
  await page.keyboard.press("Escape");
  await expect(app.button("Share")).toBeFocused();
  await expect(app.button("Cancel")).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(app.button("Run again")).toBeVisible();
  await expect(app.button("Share")).toBeFocused();
});

test("a link to another view takes the focus there", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6&view=optimize");
  await app.link("Open in the calculator").press("Enter");
  await app.expectBits("20.9172");
  await expect(page.locator("main:focus-within")).toBeVisible();
});

test("the first Tab offers to skip the header and the panel", async ({ app, page }) => {
  await app.open("n=5&r=3&b=6");
  await app.settle();
  await page.keyboard.press("Tab");
  await expect(app.link("Skip to the content")).toBeInViewport();
  await page.keyboard.press("Enter");
  await expect(page.locator("main > .view")).toBeFocused();
  await app.expectKeys({ n: "5" });
});
