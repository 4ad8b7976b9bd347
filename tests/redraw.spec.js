// A plot whose points alone have changed is redrawn by a shorter way, which must never show.

import { App, expect, test } from "./support/app.js";

const CURVES = "entropy-still-to-come";
/** One plot shows how long a search took, so no two runs draw it alike. */
const REPEATABLE = ".plot:not([data-testid=the-bound-closes-in]) .canvas";
const SHAPER = "view=shaper&shaper=tbf+rate+1mbit+burst";

/** The links that a page goes through, as a start and its endings. */
const JOURNEYS = {
  "a deeper and a shallower bucket": ["n=16&r=8&b=", [20, 28, 21, 9, 8]],
  "pmfs side by side": ["n=4&r=3&b=", [6, 7, 5]],
  "another rate": ["n=12&b=10&r=", [4, 5, 3]],
  "more slots than curves": ["r=3&b=6&k=0&n=", [40, 41, 39]],
  "another state on a log axis": ["n=6&r=4&b=10&w=8&log=1&shape=1&k=3&u=", [5, 10, 4, 0]],
  "a pinned regulator": ["n=6&r=3&pn=6&pr=3&pb=6&b=", [7, 8, 6]],
  "plots of one point": ["n=1&b=0&r=", [1, 2, 0]],
  "bars drawn as one outline": ["n=20&r=125&w=8&b=", [300, 310, 290]],
  "the optimum": ["view=optimize&n=4&r=3&b=", [7, 8, 6]],
  "curves of optima": ["view=curves&along=r&rfrom=2&rto=4&n=4&r=3&b=", [8, 9, 7]],
  "sampled flows": ["view=watch&n=4&r=3&b=6&flows=100&seed=", [1, 2, 3]],
  "a shaper": [`${SHAPER}+`, ["3000b", "3100b", "2900b"]],
};

/** Every mark and text of every plot, with its style and its place in the plot. */
async function pictures(app) {
  await app.settle();
  return app.page.locator(REPEATABLE).evaluateAll((canvases) =>
    canvases.map((canvas) => {
      const corner = canvas.getBoundingClientRect();
      const describe = (mark) => {
        const { x, y, width, height } = mark.getBoundingClientRect();
        const box = [x - corner.x, y - corner.y, width, height].map((it) => it.toFixed(1));
        const { fill, stroke, opacity } = getComputedStyle(mark);
        // The name of a gradient is random.
        const paint = fill.replace(/^url\("(.*)"\)/, (_, id) => canvas.querySelector(id).innerHTML);
        const contents = mark.getAttribute("d") ?? mark.href?.baseVal ?? mark.textContent;
        return width + height > 0 ? [[mark.tagName, box, paint, stroke, opacity, contents]] : [];
      };
      const marks = [...canvas.querySelectorAll("path, rect, text, image")];
      return marks.flatMap(describe).map(String).sort();
    }),
  );
}

/** The pictures of a page that has drawn nothing else. */
async function freshPictures(app) {
  const page = await app.page.context().newPage();
  await page.goto(app.page.url());
  const fresh = await pictures(new App(page, app.site));
  await page.close();
  return fresh;
}

/** Counts from now on how often a plot takes the shorter way. */
async function countShortcuts(app) {
  await app.settle();
  await app.page.locator(REPEATABLE).evaluateAll((canvases) => {
    globalThis.shortcuts = 0;
    canvases.forEach((canvas) => canvas.on?.("plotly_redraw", () => globalThis.shortcuts++));
  });
  return () => app.page.evaluate(() => globalThis.shortcuts);
}

for (const [name, [start, [first, ...later]]] of Object.entries(JOURNEYS)) {
  test(`redrawn plots look like fresh ones: ${name}`, async ({ app }) => {
    await app.open(start + first);
    const shortcuts = await countShortcuts(app);
    for (const ending of later) {
      const before = await pictures(app);
      await app.open(start + ending);
      await expect.poll(() => pictures(app)).not.toEqual(before);
      expect(await pictures(app), start + ending).toEqual(await freshPictures(app));
    }
    expect(await shortcuts()).toBeGreaterThan(0);
  });
}

test("a point that a redraw has added can be hovered and picked", async ({ app }) => {
  await app.open("n=16&r=8&b=22");
  const shortcuts = await countShortcuts(app);
  await app.slider("Bucket depth slider").fill("26");
  const { x, y } = (await app.traces(CURVES)).find(({ name }) => name === "Slot 12");
  expect(await shortcuts()).toBeGreaterThan(0);
  await app.pick(CURVES, x.at(-1), y.at(-1));
  await app.expectKeys({ k: "12", u: "26" });
});

test("new points undo a zoom and a click on the legend", async ({ app, page }) => {
  await app.open("n=16&r=8&b=22");
  const before = await pictures(app);
  const { x, y } = await app.id(CURVES).locator(".nsewdrag").boundingBox();
  await page.mouse.move(x + 20, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + 120, y + 100, { steps: 4 });
  await page.mouse.up();
  await app.id("optimal-pmf-of-every-slot").locator(".legendtoggle").click();
  for (const plot of [0, 1]) {
    await expect.poll(async () => (await pictures(app))[plot]).not.toEqual(before[plot]);
  }
  await app.slider("Bucket depth slider").fill("23");
  await app.expectKeys({ b: "23" });
  await page.mouse.move(0, 0);
  expect(await pictures(app)).toEqual(await freshPictures(app));
});
