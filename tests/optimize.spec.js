import { expect, expectClose, readJson, test } from "./support/app.js";

const TABLE = readJson("crates/search/tests/common/table1.json");
const CURVES = "standard-and-optimal-utility";

test("tied optima are proven, drawn and opened in the calculator", async ({ app, page }) => {
  const known = TABLE.find(({ optima }) => optima.length === 2);
  await app.open(`n=${known.slots}&r=${known.rate}&b=${known.depth}&view=optimize`);
  await expect(page.getByRole("definition").getByText("Proven optimal")).toBeVisible();
  expectClose(await app.id("optimal-bits").getAttribute("data-value"), known.optimal_bits);
  for (const [index, { rate, depth }] of known.optima.entries()) {
    await app.button("Draw").nth(index).click();
    expect((await app.traces("optimal-increments"))[1].y).toEqual(rate);
    expect((await app.traces("optimal-depths"))[1].y).toEqual(depth);
  }
  await app.link("Open in the calculator").first().click();
  await app.expectBits(known.optimal_bits.toFixed(4));
});

test("a cancelled search keeps its best regulator and its gap", async ({ app, page }) => {
  await app.open("n=256&r=8&b=24&view=optimize&limit=600");
  await app.button("Start").click();
  const bounds = app.id("the-bound-closes-in").locator(".canvas");
  await expect.poll(() => bounds.evaluate(({ data }) => data?.[0].y.length)).toBeGreaterThan(2);
  await app.button("Cancel").click();
  await expect(page.getByRole("definition").getByText(/^Within [\d.,]+ bits/)).toBeVisible();
  const [bound, best] = await bounds.evaluate(({ data }) => data.map(({ y }) => y));
  expect(bound).toEqual(bound.toSorted((a, b) => b - a));
  expect(best.at(-1)).toBeLessThan(bound.at(-1));
});

test("a depth below the rate is explained", async ({ app }) => {
  await app.open("n=4&r=3&b=2&view=optimize");
  await expect(app.alert()).toContainText("no solution");
});

test("the curve along B passes through Table I, and a click opens a point", async ({ app }) => {
  await app.open("n=4&r=3&b=6&view=curves");
  const [standard, optimal, saturation] = await app.traces(CURVES);
  const rows = TABLE.filter(({ slots, rate }) => slots === 4 && rate === 3);
  for (const { depth, standard_bits, optimal_bits } of rows) {
    expectClose(standard.y[standard.x.indexOf(depth)], standard_bits);
    expectClose(optimal.y[optimal.x.indexOf(depth)], optimal_bits);
  }
  expect(saturation.x).toEqual([9, 12]);
  await app.pick(CURVES, 6, rows[0].optimal_bits);
  await app.expectKeys({ view: "optimize", b: "6" });
});

test("a curve along B does not depend on the panel's B", async ({ app }) => {
  await app.open("n=4&r=3&b=2&view=curves&bfrom=3&bto=5");
  expect((await app.traces(CURVES))[1].x).toEqual([3, 4, 5]);
});

test("points that run out of time are marked", async ({ app }) => {
  await app.open("n=4&r=8&b=24&view=curves&along=n&nfrom=255&nto=256");
  expect((await app.traces(CURVES)).at(-1)).toMatchObject({ name: "Not proven", x: [255, 256] });
});

test("the paper's slips are marked, and a counterexample opens", async ({ app, page }) => {
  await app.open("n=5&r=5&b=12&view=paper&check=scenario");
  await expect(page.locator("mark")).toHaveText([/21\.56/, /25\.90/, /25\.90/]);
  await expect(page.getByText("15 of the 15 printed rows")).toBeVisible();
  await page
    .getByRole("listitem")
    .filter({ hasText: "11, 5, 6, 3, 0" })
    .getByRole("link")
    .first()
    .click();
  await expect(app.text("Increments")).toHaveValue("11,5,6,3,0");
});
