import { expect, expectClose, readJson, test } from "./support/app.js";

const TABLE = readJson("crates/search/tests/common/table1.json");
const HORIZONS = readJson("crates/search/tests/common/horizons.json");
/** Too deep for the layer bound, and too long for the planes. */
const HARD = "n=200&r=8&b=100";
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
  await app.open(`${HARD}&view=optimize&limit=600`);
  await app.button("Start").click();
  const bounds = app.id("the-bound-closes-in").locator(".canvas");
  await expect.poll(() => bounds.evaluate(({ data }) => data?.[0].y.length)).toBeGreaterThan(2);
  await app.button("Cancel").click();
  await expect(page.getByRole("definition").getByText(/^Within [\d.,]+ bits/)).toBeVisible();
  const [bound, best] = await bounds.evaluate(({ data }) => data.map(({ y }) => y));
  expect(bound).toEqual(bound.toSorted((a, b) => b - a));
  expect(best.at(-1)).toBeLessThan(bound.at(-1));

  await app.settle();
  const claim = /Optimal|optimal (regulator|incre|depth)/;
  await expect(page.locator(".plots")).not.toContainText(claim);
  expect(`${await app.saved("Save as SVG: Best increments found")}`).not.toMatch(claim);
  expect(`${await app.saved("Save as LaTeX: Best regulator found")}`).not.toMatch(claim);
});

test("a long optimum shows its two ends, and saves every slot", async ({ app, page }) => {
  await app.open("n=512&r=3&b=9&view=optimize&limit=60");
  await expect(page.getByRole("definition").getByText("Proven optimal")).toBeVisible();
  await expect(app.id("middle")).toContainText(/the increment is 3, except for 4 in slot \d+/);
  const [, { y: ends }] = await app.traces("optimal-increments");
  const rows = `${await app.saved("Save as CSV: Optimal increments")}`.trim().split("\n").slice(1);
  const all = rows.map((row) => Number(row.split(",")[2]));
  expect([all.length, all.reduce((sum, tokens) => sum + tokens)]).toEqual([512, 512 * 3]);
  expect(ends).toEqual([...all.slice(0, 12), ...all.slice(-12)]);
});

test("along N the gain levels off, on a log axis", async ({ app }) => {
  const { rate, depth, gain_at_least } = HORIZONS.find(({ rate }) => rate === 3);
  await app.open(`n=4&r=${rate}&b=${depth}&view=curves`);
  await app.page.getByText("Slots N", { exact: true }).last().click();
  await expect(app.id("finding")).toContainText(`levels off at ${gain_at_least.toFixed(2)} bits`);
  const [{ x, y }] = await app.traces("gain-in-bits");
  expect(x.at(-1)).toBe(512);
  expect(y[x.indexOf(256)]).toBeCloseTo(gain_at_least, 7);
  const canvas = app.id("gain-in-bits").locator(".canvas");
  expect(await canvas.evaluate(({ layout }) => layout.xaxis.type)).toBe("log");
});

test("the paper's largest gain is followed to hundreds of slots", async ({ app }) => {
  await app.open("view=paper&check=scenario");
  await expect(app.id("longer-run")).toContainText(/\(4, 3, 12\).*levels off.*N = 512/);
  await app.link("See the curve").click();
  await app.expectKeys({ view: "curves", along: "n", r: "3", b: "12" });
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
  await app.open(`${HARD}&view=curves&along=n&nfrom=199&nto=200`);
  const [, ...rest] = await app.traces("standard-and-best-utility-found");
  expect(rest).toMatchObject([{ name: "Best found" }, { name: "Not proven", x: [199, 200] }]);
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
  await expect(app.text("Increments")).toHaveValue("11, 5, 6, 3, 0");
});

test("a proof leaves no time limit and no solver's plot, and a gap has both", async ({ app }) => {
  await app.open(`${HARD}&view=optimize&limit=1`);
  await expect(app.page.getByText("The time limit ended the search")).toBeVisible();
  await expect(app.text("Time limit")).toBeVisible();
  await expect(app.id("the-bound-closes-in")).toBeVisible();
  await app.text("Time limit").fill("soon");
  await expect(app.text("Time limit")).toHaveAttribute("aria-invalid", "true");
  await app.text("Time limit").fill("2");
  await expect(app.text("Time limit")).toBeFocused();

  await app.number("Slots").fill("4");
  await expect(app.page.getByRole("definition").getByText("Proven optimal")).toBeVisible();
  await expect(app.text("Time limit")).toHaveCount(0);
  await expect(app.id("the-bound-closes-in")).toHaveCount(0);
});

test("the Paper view has the panel only while it checks the scenario", async ({ app, page }) => {
  const panel = page.getByRole("region", { name: "Regulator", exact: true });
  await app.open("view=paper&n2=2");
  await app.settle();
  await expect(panel).toHaveCount(0);
  await app.button("This scenario").click();
  await expect(panel).toHaveCount(1);
  await expect(app.id("coverage")).toContainText("(4, 3, 6)");
});

for (const [view, files] of Object.entries({
  optimize: ["CSV: Optimal regulator", "CSV: Optimal depths", "SVG: Optimal increments"],
  "curves&bto=5": ["LaTeX: Utility curves", "SVG: Standard and optimal utility"],
  "paper&n2=2": ["LaTeX: Table I recomputed", "CSV: The paper's observations"],
})) {
  test(`view=${view} and its files state the rule of an optimum`, async ({ app, page }) => {
    await app.open(`n=4&r=3&b=3&view=${view}`);
    await app.settle();
    await expect(page.locator("main .card:not(.panel)").first()).toContainText("rₖ ≤ B");
    for (const file of files) {
      const contents = String(await app.saved(`Save as ${file}`));
      expect(contents.replace(/<[^>]*>/g, ""), file).toMatch(/r(ₖ ≤|\$_k\$ \$\\le\$) B/);
    }
  });
}

test("a screen reader is not left with the last proof during a new search", async ({ app }) => {
  await app.open("n=4&r=8&b=100&view=optimize&limit=600");
  const spoken = app.page.getByRole("status").filter({ hasText: "Proven optimal" });
  await expect(spoken).toHaveCount(1);
  await app.number("Slots").fill("200");
  await expect(app.button("Cancel")).toBeVisible();
  expect(await spoken.count()).toBe(0);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 664 } });

  for (const view of ["optimize", "curves&along=n", "paper&check=scenario"]) {
    test(`the error of view=${view} is in view, at its field`, async ({ app }) => {
      const depth = app.number("Bucket depth");
      await app.open(`n=4&r=3&b=2&view=${view}`);
      await expect(app.alert()).toBeInViewport();
      await depth.fill("3");
      await expect(depth).toHaveAttribute("aria-invalid", "false");
      await app.id("optimal-bits").or(app.id("finding")).or(app.id("coverage")).waitFor();
      await depth.fill("1");
      await expect(depth).toHaveAttribute("aria-invalid", "true");
      await expect(app.page.getByRole("alert")).toHaveText([/no solution/]);
      await expect(app.alert()).toBeInViewport();
    });
  }
});
