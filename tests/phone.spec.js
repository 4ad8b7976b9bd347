import { expect, test } from "./support/app.js";

test.use({ viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true });

const scrolled = (page) => page.evaluate(() => scrollY);

/** Puts a finger on `control`, at a share of its width, and moves it by `[across, down]` pixels. */
async function swipe(control, share, [across, down]) {
  const page = control.page();
  await control.evaluate((control) => control.scrollIntoView({ block: "center" }));
  const { x, y, width, height } = await control.boundingBox();
  const devtools = await page.context().newCDPSession(page);
  const touch = (type, touchPoints) =>
    devtools.send("Input.dispatchTouchEvent", { type, touchPoints });
  const at = (done) => [{ x: x + share * width + done * across, y: y + height / 2 + done * down }];
  const before = await scrolled(page);
  await touch("touchStart", at(0));
  for (let step = 1; step <= 20; step++) await touch("touchMove", at(step / 20));
  // At rest, so that the page is not flung on.
  await page.waitForTimeout(200);
  await touch("touchEnd", []);
  return (await scrolled(page)) - before;
}

/** Whether `part` is on the screen with nothing over its middle. */
const isSeen = (part) =>
  part.evaluate((part) => {
    const { x, y, width, height, bottom } = part.getBoundingClientRect();
    const onTop = document.elementFromPoint(x + width / 2, y + height / 2);
    return y >= 0 && bottom <= innerHeight && part.contains(onTop);
  });

test("the first screen has a sentence, the result, the picture and a slider", async ({
  app,
  page,
}) => {
  await app.open();
  await app.settle();
  const parts = [
    page.locator(".about"),
    app.id("utility-bits"),
    app.button("Make it optimal"),
    app.id("regulator-picture"),
    app.slider("Slots"),
  ];
  for (const part of parts) expect(await isSeen(part), String(part)).toBe(true);
});

for (const view of ["shaper", "trace"]) {
  test(`the ${view} view leads with its verdict, and then its plot`, async ({ app, page }) => {
    await app.open(`view=${view}`);
    await app.settle();
    expect(await isSeen(page.locator(".verdict").first())).toBe(true);
    await expect(page.locator(".canvas").first()).toBeInViewport({ ratio: 0.5 });
  });
}

for (const view of ["optimize", "curves"]) {
  test(`a plot of the ${view} view stays in view under the sliders`, async ({ app, page }) => {
    await app.open(`view=${view}`);
    await app.settle();
    await app.slider("Bucket depth").focus();
    const parts = [app.slider("Bucket depth"), page.locator(".canvas").first()];
    for (const part of parts) expect(await isSeen(part), String(part)).toBe(true);
  });
}

test("the result and the picture fit on the screen with all three sliders", async ({ app }) => {
  await app.open();
  await app.settle();
  await app.slider("Bucket depth").evaluate((slider) => slider.scrollIntoView({ block: "end" }));
  for (const part of [app.id("utility-bits"), app.id("regulator-picture"), app.slider("Slots")]) {
    expect(await isSeen(part), String(part)).toBe(true);
  }
});

test("a swipe up from a slider scrolls, and one along it slides", async ({ app }) => {
  await app.open("n=4&r=3&b=6");
  await app.settle();
  const depth = app.slider("Bucket depth");
  // From its track, and from its thumb.
  for (const share of [0.8, 0.17]) {
    expect(await swipe(depth, share, [12, -120])).toBeGreaterThan(50);
    await expect(depth).toHaveValue("6");
    await expect(app.number("Bucket depth")).toHaveValue("6");
  }
  expect(await swipe(depth, 0.17, [120, 6])).toBe(0);
  await app.expectKeys({ b: "48" });
  await depth.tap();
  await app.expectKeys({ b: "24" });
});

test("a swipe up from the picture scrolls, and a tap or a swipe along it edits", async ({
  app,
}) => {
  await app.open("r=3x4&b=6x3");
  await app.settle();
  const depth = app.slider("Depth after slot 1");
  expect(await swipe(depth, 0.5, [10, -120])).toBeGreaterThan(50);
  await expect(app.text("Depths")).toHaveValue("6, 6, 6");
  await expect(app.button("One more")).toHaveCount(0);

  await depth.tap();
  await app.button("One more").tap();
  await app.expectKeys({ b: "6,7,6" });
  expect(await swipe(depth, 0.5, [-120, 0])).toBe(0);
  await app.expectKeys({ b: "6,0,6" });
});
