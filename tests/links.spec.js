import { expect, frozenLinks, test } from "./support/app.js";

for (const [index, { link, shows }] of frozenLinks().entries()) {
  test(`frozen link ${index}, ${link.slice(0, 100)}, opens whole`, async ({ app, page }) => {
    await page.goto(app.site.url + link);
    for (const text of shows) await expect(page.locator("main")).toContainText(text);
    await expect(page.getByRole("alert")).toHaveCount(0);
  });
}

test("a drag is one step, and Back, Forward and reload keep all", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6&k=1");
  await app.expectBits("20.0355");
  const track = await app.slider("Bucket depth").boundingBox();
  await app.slider("Bucket depth").hover();
  await page.mouse.down();
  await page.waitForTimeout(500);
  await page.mouse.move(track.x - 10, track.y + 5, { steps: 10 });
  await page.mouse.up();
  const withoutBucket = (4 * Math.log2(15)).toFixed(4);
  await app.expectBits(withoutBucket);
  await app.expectKeys({ b: "0" });

  await page.goBack();
  await app.expectBits("20.0355");
  await page.goForward();
  await app.expectBits(withoutBucket);
  await page.reload();
  await app.expectBits(withoutBucket);
  await expect(app.number("Slot k")).toHaveValue("1");
});

test("Copy link copies the address, with the slot that the command would not assume", async ({
  app,
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.open("n=4&r=3&b=6&more=1&future=1");
  await app.number("Slots").fill("5");
  await app.button("Copy link").click();
  await expect(app.button("Copied")).toBeVisible();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  expect(copied).toBe(`${app.site.url}#v=1&n=5&r=3&b=6&more=1&future=1&k=2`);
});

test("a long link is shared packed, and opens the same", async ({ app, page }) => {
  await app.open(`r=${"3,1,2,".repeat(200)}0&b=6`);
  const bits = await app.id("utility-bits").textContent();
  await app.button("Share").click();
  const link = await app.text("Link").inputValue();
  expect(link).toMatch(/#v=2&b=6&z=[A-Z2-7]{1,100}$/);
  await page.goto("about:blank");
  await page.goto(link);
  await app.expectBits(bits);
});

for (const [fragment, cause] of [
  ["v=1&n=4&r=-3&b=6", "negative"],
  ["v=1&n=4&r=3&b=6.5", "not a whole number"],
  ["v=1&r=6,3,3,0&b=6,6", "needs 3"],
  ["v=1&r=1x4000000000", "the limit is 100,000"],
  ["v=1&n=100000&r=1000000&b=1000000", "Too many reachable states"],
  ["v=2&n=4&r=3&b=6", "later release"],
  ["v=1&n=4&r=3&b=6&view=nothing", "can only be"],
  ["v=1&n=4&r=3&b=6&title=%E2%9C", "damaged"],
  ["gibberish", "not a scenario"],
]) {
  test(`#${fragment} says what is wrong, and shows no number`, async ({ app, page }) => {
    await app.open("n=4&r=3&b=6");
    await app.expectBits("20.0355");
    await page.goto(`${app.site.url}#${fragment}`);
    await expect(app.alert()).toContainText(cause);
    await expect(app.id("utility-bits")).toHaveCount(0);
  });
}

test("an unreachable state names those that can be reached", async ({ app }) => {
  await app.open("n=4&r=3&b=6&k=1&u=5");
  await expect(app.alert()).toContainText("0 to 3");
});

test("a link to long work waits for a click, and can be cancelled", async ({ app, page }) => {
  await app.open("n=100000&r=1000&b=100000");
  await expect(page.getByText(/This link asks for about \d+ \w+ of work/)).toBeVisible();
  await expect(page.getByRole("progressbar")).toHaveCount(0);
  await app.button("Start").click();
  await expect(page.getByRole("progressbar")).toHaveAttribute("value", /^0\./);
  await app.button("Cancel").click();
  await expect(app.button("Run again")).toBeVisible();

  await app.open("n=4&r=3&b=6");
  await app.expectBits("20.0355");
});

test("the newest input wins over slow work", async ({ app, page }) => {
  await app.open("n=4&r=3&b=100000");
  await app.number("Slots").fill("100000");
  await expect(page.getByRole("progressbar")).toBeVisible();
  await app.number("Bucket depth").fill("6");
  await app.number("Slots").fill("4");
  await app.settle();
  await app.expectBits("20.0355");
});
