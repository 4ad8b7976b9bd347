import { App, expect, test } from "./support/app.js";

/** Every mark and text of every plot, with its style and its place in the plot. */
async function pictures(app) {
  await app.settle();
  return app.page.locator(".plot .canvas").evaluateAll((canvases) =>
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

test("new points undo a zoom and a click on the legend", async ({ app, page }) => {
  await app.open("n=4&r=3&b=7&view=optimize");
  const before = await pictures(app);
  const { x, y } = await app.id("optimal-increments").locator(".nsewdrag").boundingBox();
  await page.mouse.move(x + 20, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + 120, y + 100, { steps: 4 });
  await page.mouse.up();
  await app.id("optimal-depths").locator(".legendtoggle").first().click();
  for (const plot of [0, 1]) {
    await expect.poll(async () => (await pictures(app))[plot]).not.toEqual(before[plot]);
  }
  await app.slider("Bucket depth slider").fill("6");
  await app.expectKeys({ b: "6" });
  await page.mouse.move(0, 0);
  expect(await pictures(app)).toEqual(await freshPictures(app));
});
