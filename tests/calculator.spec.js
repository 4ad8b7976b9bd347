import { expect, expectClose, readJson, test } from "./support/app.js";

const PMFS = "optimal-pmf-of-every-slot";
const PMF = "optimal-pmf-in-the-selected-state";
const HEAT = "every-state-of-the-selected-slot";
const CURVES = "entropy-still-to-come";
const sum = (values) => values.reduce((total, value) => total + value, 0);

test("the paper's first row is in view at once", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  await app.expectBits("20.0355");
  await expect(page.getByText("1,074,673")).toBeInViewport();
  for (const plot of [PMFS, CURVES]) await expect(app.id(plot)).toBeInViewport({ ratio: 1 });

  await app.open("r=6,3,3,0&b=6x3");
  await app.expectBits("20.9172");
  await expect(page.getByText("+0.8817 bits (+4.4%)")).toBeVisible();
});

for (const vector of readJson("crates/core/tests/vectors/utility.json")) {
  test(`the page matches the vector “${vector.note}”`, async ({ app }) => {
    const { slots, rate, depth, token_bits, initial, at } = vector;
    const state = at ? `&k=${at.stage}&u=${at.tokens}` : "";
    await app.open(`n=${slots}&r=${rate}&b=${depth}&w=${token_bits}&u0=${initial}${state}`);
    expectClose(await app.id("utility-bits").getAttribute("data-value"), vector.utility_bits);

    const [overt, covert] = await app.traces("bits-in-each-slot");
    const slotsIn = (bar) => (overt.x[bar + 1] ?? slots) - overt.x[bar];
    const total = ({ y }) => sum(y.map((bits, bar) => bits * slotsIn(bar)));
    expect(total(overt)).toBeCloseTo(vector.overt_bits, 5);
    expect(total(covert)).toBeCloseTo(vector.covert_bits, 5);
    const [pmf] = await app.traces(PMF);
    expectClose(sum(pmf.y), 1);
    if (!at) return;

    expect(pmf.y).toHaveLength(at.pmf.length);
    at.pmf.forEach((probability, length) => expectClose(pmf.y[length], probability));
    expectClose((await app.traces(CURVES)).at(-1).y[0], at.entropy_bits);
    const [heat] = await app.traces(HEAT);
    const row = heat.z[heat.y.indexOf(at.tokens)];
    expectClose(row[0], sum(at.pmf.slice(0, 2 * heat.x[0] + 1)));
  });
}

test("a click on a plot selects that state in all of them", async ({ app }) => {
  await app.open("n=4&r=3&b=6");
  await app.pick("bits-in-each-slot", 1, 1);
  await app.expectKeys({ k: "1" });
  await app.pick(HEAT, 2, 1);
  await app.expectKeys({ k: "1", u: "1" });
  expect((await app.traces(PMF))[0].x).toEqual([0, 1, 2, 3, 4]);
  expect((await app.traces("how-full-the-bucket-is")).at(-1)).toMatchObject({ x: [1], y: [1] });
  await app.pick(CURVES, 4, Math.log2(255));
  await app.expectKeys({ k: "3", u: "4" });
  await app.pick(PMFS, 0, -0.5);
  await app.expectKeys({ k: "0", u: "0" });
});

for (const slots of [4, 16, 200]) {
  test(`each entropy curve of ${slots} slots has a label that none covers`, async ({ app }) => {
    await app.open(`n=${slots}&r=8&b=24`);
    const curves = (await app.traces(CURVES)).slice(0, -1);
    expect(curves).toHaveLength(Math.min(slots, 16));
    const labels = await app.id(CURVES).locator(".textpoint text").all();
    const texts = await Promise.all(labels.map((label) => label.textContent()));
    expect(texts.map((text) => text.trim()).sort()).toEqual(curves.map(({ name }) => name).sort());
    const boxes = await Promise.all(labels.map((label) => label.boundingBox()));
    const em = await labels[0].evaluate((label) => parseFloat(getComputedStyle(label).fontSize));
    const covers = (a, b) => Math.abs(a.x - b.x) < a.width && Math.abs(a.y - b.y) < 0.9 * em;
    expect(boxes.filter((a) => boxes.some((b) => a !== b && covers(a, b)))).toEqual([]);
  });
}

test("past ten slots each pmf is a column of a heat map", async ({ app }) => {
  await app.open("n=12&r=1&b=0");
  const [heat, , mean] = await app.traces(PMFS);
  // With no bucket, every slot has one empty packet and two of length 1.
  expect(heat.x).toHaveLength(12);
  heat.z.forEach((row, length) => row.forEach((p) => expectClose(p, (length + 1) / 3)));
  mean.y.forEach((length) => expectClose(length, 2 / 3));
  await app.pick(PMFS, 9, 0);
  await app.expectKeys({ k: "9" });
});

test("a standard regulator shows its long run, and a generalized one does not", async ({
  app,
  page,
}) => {
  await app.open("n=4&r=1&b=0");
  await expect(page.locator(".facts")).toContainText("for ever1.5850 bits per slot");
  await app.open("r=6,3,3,0&b=6x3");
  await app.settle();
  await expect(page.locator(".facts")).not.toContainText("for ever");
});

test("the switches show the curves' shape and a log scale", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6&k=3&u=0");
  await page.getByLabel("Remove the linear part").check();
  expectClose((await app.traces(CURVES)).at(-1).y[0], Math.log2(15) - 3);
  await page.getByLabel("Log scale").check();
  await app.settle();
  const canvas = app.id(PMF).locator(".canvas");
  expect(await canvas.evaluate(({ layout }) => layout.yaxis.type)).toBe("log");
});

test("bars move by keyboard and by dragging, and switching keeps them", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  await app.button("Generalized").click();
  for (let press = 0; press < 3; press++) await app.slider("r₀").press("ArrowUp");
  const bar = await app.slider("r₃").boundingBox();
  await app.slider("r₃").hover();
  await page.mouse.down();
  await page.mouse.move(bar.x + 5, bar.y + bar.height + 20, { steps: 4 });
  await page.mouse.up();
  await app.expectBits("20.9172");

  await app.button("Standard").click();
  await app.expectBits("20.0355");
  await app.button("Generalized").click();
  await app.expectBits("20.9172");
});

test("bars show their values, and keep their scale until the hand leaves", async ({
  app,
  page,
}) => {
  await app.open("r=20,3,3,0&b=6x3");
  await expect(page.getByRole("group", { name: "Bars of r" }).locator("span")).toHaveText([
    "20",
    "3",
    "3",
    "0",
  ]);
  await expect(app.slider("r₁")).toHaveAttribute("max", "28");
  await app.slider("r₀").press("Home");
  await app.expectKeys({ r: "0,3,3,0" });
  await expect(app.slider("r₁")).toHaveAttribute("max", "28");
  await app.slider("r₀").blur();
  await expect(app.slider("r₁")).toHaveAttribute("max", "8");
});

test("only a long list is shortened, with an explanation, and never in a file", async ({
  app,
  page,
}) => {
  await app.open("r=6,3,3,0&b=6x3");
  await expect(app.text("Depths")).toHaveValue("6, 6, 6");
  await expect(page.getByText("stands for")).toHaveCount(0);
  await app.open("r=9,4x15&b=8");
  await expect(app.text("Increments")).toHaveValue("9, 4x15");
  await expect(page.getByText("4x15 stands for 4 in 15 slots.")).toBeVisible();
  await app.settle();
  expect(String(await app.saved("Save as CSV: Information utility"))).toContain(
    `9${", 4".repeat(15)}`,
  );
});

test("a number that may have been meant as a list gets a warning", async ({ app, page }) => {
  await app.open("r=1,200&b=5");
  await expect(page.getByText("was read as a list of 2 values")).toBeVisible();
});

test("lists can be pasted, and presets chosen", async ({ app, page }) => {
  await app.open("r=3x4&b=6x3");
  await app.text("Increments").fill("(6 3\n3\t0)");
  await app.expectBits("20.9172");
  await page.getByLabel("Presets").selectOption("Standard (4, 3, 6)");
  await app.expectBits("20.0355");
});

test("a long count is exact", async ({ app }) => {
  await app.open("n=100&r=2&b=0");
  await app.button("Count the flows exactly").click();
  await expect(app.text("Exact number of flows")).toHaveValue(String(7n ** 100n));
});

test("an error leaves the typed text, and the last result as stale", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  await app.expectBits("20.0355");
  await app.number("Token rate").fill("2.5");
  await expect(app.alert()).toContainText("not a whole number");
  await expect(app.number("Token rate")).toHaveValue("2.5");
  await expect(page.locator("[data-stale=plainly]").getByTestId("utility-bits")).toHaveText(
    "20.0355",
  );
  await expect(app.button("Save as CSV: Information utility")).toBeDisabled();
});
