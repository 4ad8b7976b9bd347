import { expectAccessible } from "./support/access.js";
import { expect, expectClose, test } from "./support/app.js";

const arriving = (app, slot) => app.slider(`Tokens that arrive in slot ${slot}`);
const lengths = async (app) => {
  await app.settle();
  return (await app.id("regulator-picture").locator(".packet b").allTextContents()).map(Number);
};

/** Drags `handle` with the mouse by `[across, down]` pixels. */
async function drag(handle, [across, down]) {
  const { mouse } = handle.page();
  const { x, y, width, height } = await handle.boundingBox();
  const [left, top] = [x + width / 2, y + height / 2];
  await mouse.move(left, top);
  await mouse.down();
  await mouse.move(left + across, top + down, { steps: 6 });
  await mouse.up();
}

test("keys and a drag edit the picture, and one Back undoes the drag", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  for (let press = 0; press < 3; press++) await arriving(app, 0).press("ArrowUp");
  await app.expectKeys({ r: "6,3x3" });
  await expect(app.button("Generalized")).toHaveAttribute("aria-pressed", "true");
  await drag(arriving(app, 3), [0, 60]);
  await app.expectBits("20.9172");
  await app.expectKeys({ r: "6,3,3,0" });

  await app.button("Standard").click();
  await app.expectBits("20.0355");
  await app.button("Generalized").click();
  await drag(app.slider("Depth after slot 1"), [0, -24]);
  await app.expectKeys({ r: "6,3,3,0", b: "6,8,6" });
  await page.goBack();
  await expect(app.slider("Depth after slot 1")).toHaveAttribute("aria-valuenow", "6");
  await expectAccessible(page);
});

test("the flow in the picture conforms, and its packets are as long as they are", async ({
  app,
}) => {
  await app.open("r=6,1,4,0&b=2,5,3");
  const flows = new Set();
  for (let flow = 0; flow < 5; flow++) {
    const sent = await lengths(app);
    flows.add(String(sent));
    let saved = 0;
    sent.forEach((length, slot) => {
      expect(length).toBeLessThanOrEqual(saved + [6, 1, 4, 0][slot]);
      saved = Math.min(saved + [6, 1, 4, 0][slot] - length, [2, 5, 3, 0][slot]);
    });
    const widths = await app.page
      .locator(".packet i")
      .evaluateAll((bodies) => bodies.map((body) => body.getBoundingClientRect().width));
    const unit = Math.max(...widths) / Math.max(...sent);
    widths.forEach((width, slot) => expect(width).toBeCloseTo(unit * sent[slot], 0));
    await app.button("Another flow").click();
  }
  expect(flows.size).toBeGreaterThan(2);
});

test("a long horizon is a strip", async ({ app }) => {
  await app.open("n=300&r=3&b=9");
  await expect(app.id("regulator-picture")).toContainText("the first 64 of 300 slots");
  await expect(app.id("regulator-picture").getByRole("slider")).toHaveCount(0);
  expect((await app.id("regulator-picture").boundingBox()).height).toBeLessThan(170);
});

test("one button applies the best regulator with the same budgets", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  await expect(page.locator(".best")).toContainText("12 tokens could carry 20.9172 bits (+4.4%)");
  const best = await app.id("best-bits").getAttribute("data-value");
  await app.settle();
  await app.button("Make it optimal").click();
  await app.expectKeys({ r: "6,3,3,0" });
  await app.expectBits("20.9172");
  expectClose(await app.id("utility-bits").getAttribute("data-value"), Number(best));
  await expect(page.locator(".best")).toContainText("This is the best use of 12 tokens");
  await expect(app.button("Make it optimal")).toHaveCount(0);
});

for (const [keys, words] of [
  ["n=4&r=3&b=3", "rule that no slot gets more than B = 3 tokens"],
  ["r=4,3,3,2&b=3,3,3", "more than the best that keeps the paper's rule"],
  ["r=4,3,3,3&b=6x3", "The same 13 tokens could carry"],
  ["r=12,0x3&b=12x3", "This is the best use of 12 tokens"],
  ["n=8&r=3&b=0", "no best regulator to compare with"],
]) {
  test(`beside ${keys} the page claims no more than is true`, async ({ app, page }) => {
    await app.open(keys);
    await expect(page.locator(".best")).toContainText(words);
    await expect(page.getByRole("alert")).toHaveCount(0);
  });
}

test("a large search is offered, and its result says that it is not proven", async ({
  app,
  page,
}) => {
  await app.open("n=200&r=8&b=100");
  await app.settle();
  await expect(app.id("utility-bits")).toBeVisible();
  expect(app.site.sent.filter(({ name }) => name.includes("split_extras"))).toEqual([]);
  await app.button("Find the best").click();
  await expect(page.locator(".best")).toContainText("Not proven");
  await app.button("Cancel").click();
  const best = Number(await app.id("best-bits").getAttribute("data-value"));
  expect(best).toBeGreaterThanOrEqual(
    Number(await app.id("utility-bits").getAttribute("data-value")),
  );
});

test("the headline does not wait for the search", async ({ app, page }) => {
  await page.route("**/split_extras.wasm", () => {});
  await app.open("n=4&r=3&b=6");
  await app.expectBits("20.0355");
  await expect(page.locator(".best")).toContainText("Looking for the best regulator");
});
