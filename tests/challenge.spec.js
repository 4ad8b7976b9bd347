import { expectAccessible } from "./support/access.js";
import { expect, test } from "./support/app.js";

const CHALLENGE = "n=4&r=3&b=6&view=challenge";
const arriving = (app, slot) => app.slider(`Tokens that arrive in slot ${slot}`);

test("a student reaches the optimum unaided, and hands it in as a link", async ({
  app,
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.open(CHALLENGE);
  await expect(app.id("r-left")).toHaveText("12 left");
  await expect(app.id("B-left")).toHaveText("18 left");
  await expect(page.getByText("Drag any number")).toBeVisible();
  await expect(page.getByRole("progressbar", { name: "Share of" })).toHaveJSProperty("value", 0);
  await app.button("Share evenly").click();
  await expect(app.id("nearness")).toHaveText("You are 0.8817 bits below the proven optimum.");
  await expect(page.locator("main")).not.toContainText(/20\.917|6, 3, 3, 0/);

  await arriving(app, 0).press("ArrowUp");
  await expect(page.getByText("None are left to give")).toBeVisible();
  await expect(arriving(app, 0)).toHaveAttribute("aria-valuenow", "3");
  await arriving(app, 3).press("Home");
  await expect(app.id("r-left")).toHaveText("3 left");
  await arriving(app, 0).press("End");
  await expect(app.id("nearness")).toHaveText("You have reached the proven optimum.");

  await app.button("Show the optimum").click();
  await expect(app.id("optimum")).toContainText("6, 3, 3, 0 with the depths 6, 6, 6 carry 20.9172");
  await expectAccessible(page);
  await app.button("Copy my answer").click();
  const answer = await page.evaluate(() => navigator.clipboard.readText());
  await page.goto("about:blank");
  await page.goto(answer);
  await expect(app.id("own-bits")).toHaveText("20.9172");
  await expect(app.id("optimum")).toHaveCount(0);
});

test("an answer past the totals gets no score", async ({ app }) => {
  await app.open(`${CHALLENGE}&myr=6x4&myb=6x3`);
  await expect(app.alert()).toContainText("They add up to 24, but there are only 12");
  await expect(app.id("own-bits")).toHaveCount(0);
  await app.button("Start over").click();
  await expect(app.id("own-bits")).toHaveText("0.0000");
});

test("another challenge starts afresh, with its optimum hidden", async ({ app, page }) => {
  await app.open(`${CHALLENGE}&myr=3x4`);
  await app.button("Show the optimum").click();
  await page.getByText("Set another challenge").click();
  await app.text("Slots N").fill("5");
  await expect(app.id("r-left")).toHaveText("15 left");
  await expect(app.id("optimum")).toHaveCount(0);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true });

  test("taps share out tokens, with the score in view", async ({ app, page }) => {
    await app.open(CHALLENGE);
    await arriving(app, 0).tap();
    await app.button("One more").tap();
    await app.button("One more").tap();
    await expect(app.id("r-left")).toHaveText("10 left");
    await expect(app.id("own-bits")).toHaveText(Math.log2(7).toFixed(4));
    await app.slider("Depth after slot 2").tap();
    await app.button("One more").tap();
    await expect(app.id("B-left")).toHaveText("17 left");
    await expect(app.id("own-bits")).toBeInViewport({ ratio: 1 });
    await expectAccessible(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  });
});

for (const width of [375, 1366]) {
  test(`at ${width} px, the buttons stay put when the score arrives`, async ({ app, page }) => {
    await page.setViewportSize({ width, height: 768 });
    const held = new Promise((resolve) => page.route("**/split_extras.wasm", resolve));
    await app.open("n=4&r=3&b=6&view=challenge");
    await expect(app.button("Cancel")).toBeVisible();
    const before = await app.button("Share evenly").boundingBox();
    await (await held).continue();
    await expect(app.id("nearness")).toContainText("below the proven optimum");
    await app.settle();
    expect(await app.button("Share evenly").boundingBox()).toEqual(before);
  });
}
