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
  await app.settle();
  for (const part of ["regulator-picture", PMFS, CURVES]) {
    await expect(app.id(part)).toBeInViewport({ ratio: 1 });
  }
  await expect(page.locator(".plot")).toHaveCount(2);

  await app.open("r=6,3,3,0&b=6x3");
  await app.expectBits("20.9172");
  await expect(page.getByText("+0.8817 bits (+4.4%)")).toBeVisible();
});

for (const vector of readJson("crates/core/tests/vectors/utility.json")) {
  test(`the page matches the vector “${vector.note}”`, async ({ app }) => {
    const { slots, rate, depth, token_bits, initial, at } = vector;
    const state = at ? `&k=${at.stage}&u=${at.tokens}` : "&more=1";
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
  await app.page.getByText("More plots").click();
  await app.pick("bits-in-each-slot", 1, 1);
  await app.expectKeys({ k: "1" });
  await app.pick(HEAT, 2, 1);
  await app.expectKeys({ k: "1", u: "1" });
  expect((await app.traces(PMF))[0].x).toEqual([0, 1, 2, 3, 4]);
  expect((await app.traces("how-full-the-bucket-is")).at(-1)).toMatchObject({ x: [1], y: [1] });
  await app.pick(CURVES, 4, Math.log2(255));
  await app.expectKeys({ k: "3", u: "4" });
  await app.pick(PMFS, 1, 0.1);
  await app.expectKeys({ k: "0", u: "0" });
});

for (const slots of [4, 16, 200]) {
  test(`each entropy curve of ${slots} slots has a label that none covers`, async ({ app }) => {
    await app.open(`n=${slots}&r=8&b=24&more=1`);
    const curves = (await app.traces(CURVES)).slice(0, -1);
    expect(curves).toHaveLength(Math.min(slots, 8));
    const labels = await app.id(CURVES).locator(".textpoint text").all();
    const texts = await Promise.all(labels.map((label) => label.textContent()));
    expect(texts.map((text) => text.trim()).sort()).toEqual(curves.map(({ name }) => name).sort());
    const boxes = await Promise.all(labels.map((label) => label.boundingBox()));
    const em = await labels[0].evaluate((label) => parseFloat(getComputedStyle(label).fontSize));
    const covers = (a, b) => Math.abs(a.x - b.x) < a.width && Math.abs(a.y - b.y) < 0.9 * em;
    expect(boxes.filter((a) => boxes.some((b) => a !== b && covers(a, b)))).toEqual([]);
  });
}

test("past eight slots each pmf is a column of a heat map", async ({ app }) => {
  await app.open("n=12&r=1&b=0");
  const [heat, mean] = await app.traces(PMFS);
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

test("the pmfs of every slot stand on a probability scale", async ({ app }) => {
  await app.open("n=2&r=1&b=1");
  // Of the 13 flows, 7 start with an empty packet. They end with lengths 0, 1 and 2 in 3, 6 and 4 ways.
  const [{ y }] = await app.traces(PMFS);
  [7, 6, 0, 3, 6, 4].forEach((flows, bar) => expectClose(y[bar], flows / 13));
  await expect(app.id(PMFS).locator(".ytitle")).toHaveText("Probability");
});

test("retyping the slots keeps the selected state", async ({ app }) => {
  await app.open("n=16&r=8&b=24&k=12&u=20");
  await app.number("Slots").fill("2");
  await app.expectKeys({ n: "2", k: "1", u: "8" });
  await app.number("Slots").press("0");
  await app.expectKeys({ n: "20", k: "12", u: "20" });
});

test("no button rewrites a list that is still being corrected", async ({ app }) => {
  await app.open("r=6,3,3,0&b=6x3");
  await app.text("Increments").fill("5 4 3 2 1 x");
  await expect(app.alert()).toBeVisible();
  for (const name of ["Add a slot", "Remove the last slot", "Standard"]) {
    await expect(app.button(name)).toBeDisabled();
  }
  await app.slider("Depth after slot 0").press("ArrowUp");
  await expect(app.text("Increments")).toHaveValue("5 4 3 2 1 x");
});

for (const width of [1366, 375]) {
  test(`at ${width} pixels no field cuts off a digit`, async ({ app, page }) => {
    await page.setViewportSize({ width, height: 700 });
    for (const keys of [
      "n=3&r=100000&b=3000&w=1000000&u0=999999999&k=1",
      "view=watch&seed=18446744073709551615",
      "view=curves&n=2&r=100000&b=100000&bfrom=100000&bto=100001",
    ]) {
      await app.open(keys);
      await app.settle();
      await page.locator("details.extras").evaluateAll((all) => all.map((it) => (it.open = true)));
      const cut = await page
        .locator("input[type=number]")
        .evaluateAll((all) =>
          all.filter((it) => it.scrollWidth > it.clientWidth).map((it) => it.value),
        );
      expect(cut).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    }
  });
}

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
  await page.getByLabel("Presets").selectOption("The paper's first example");
  await app.expectBits("20.0355");
});

test("after an edit the headline comes first, also with a state selected", async ({
  app,
  page,
}) => {
  // Large enough that each answer comes in a task of its own.
  await app.open("n=500&r=500&b=5000&more=1");
  await app.settle();
  await page.evaluate(() => {
    self.refreshed = [];
    new MutationObserver((changes) => {
      const parts = changes.map(({ target }) => target).filter((it) => !it.dataset.stale);
      self.refreshed.push(...parts.map((part) => part.className));
    }).observe(document, { subtree: true, attributeFilter: ["data-stale"] });
  });
  await app.number("Bucket depth").fill("5001");
  await app.settle();
  const order = await page.evaluate(() => self.refreshed);
  const parts = ["carried", "card picture", "state-entropy"];
  expect(order.filter((part) => parts.includes(part))).toEqual(parts);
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
  await expect(await app.exportEntry("Save as CSV: Information utility")).toBeDisabled();
});
