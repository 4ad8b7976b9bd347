import { expect, test } from "./support/app.js";

const TITLES = [
  "Week three of the course on token buckets ".repeat(6),
  "W".repeat(150),
  "令牌桶".repeat(40),
];

for (const title of TITLES) {
  test(`an SVG has all of the title “${title.slice(0, 9)}…” and of its address`, async ({
    app,
    page,
  }) => {
    await app.open(new URLSearchParams({ n: 4, r: 3, b: 6, title }));
    await app.settle();
    const svg = String(await app.saved("Save as SVG: Entropy still to come"));
    await page.goto("about:blank");
    await page.setContent(svg);
    const address = await page.locator("svg > desc").textContent();
    const heading = await page.locator(".annotation-text").allTextContents();
    expect(heading.map((text) => text.replaceAll("\u200b", ""))).toEqual([
      address,
      `${title.trim()}: Entropy still to come`,
    ]);
    const clipped = await page.locator("svg").evaluate((svg) => {
      const image = svg.getBoundingClientRect();
      const isClipped = ({ left, top, right, bottom }) =>
        left < image.left || top < image.top || right > image.right || bottom > image.bottom;
      const texts = [...svg.querySelectorAll("text")].filter((text) => text.textContent);
      return texts
        .filter((text) => isClipped(text.getBoundingClientRect()))
        .map((text) => text.textContent);
    });
    expect(clipped).toEqual([]);

    // A long address is packed, so it is checked by opening it.
    await page.goto(address);
    await expect(page.locator(".link-title")).toHaveText(title);
    await app.expectBits("20.0355");
  });
}

const HEAT_MAP = "Every state of the selected slot";

/** The red, green and blue of `image` at each of the `places`, which are shares of its size. */
const colors = (page, image, places) =>
  page.evaluate(
    async ([bytes, places]) => {
      const bitmap = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
      const canvas = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d");
      canvas.drawImage(bitmap, 0, 0);
      const at = ([x, y]) => canvas.getImageData(x * bitmap.width, y * bitmap.height, 1, 1).data;
      return places.map((place) => [...at(place).slice(0, 3)]);
    },
    [[...image], places],
  );

test("an image from the dark theme is the same as from the light one", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  await app.settle();
  const light = await app.saved("Save as PNG: Entropy still to come");
  await app.button("Switch between light and dark").click();
  const dark = await app.saved("Save as PNG: Entropy still to come");
  expect(await colors(page, dark, [[0.002, 0.002]])).toEqual([[255, 255, 255]]);
  expect(dark.equals(light)).toBe(true);
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
});

test("a heat map's SVG has a shape for each cell, and no bitmap", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6&k=2&u=6");
  const [{ z }] = await app.traces("every-state-of-the-selected-slot");
  const svg = String(await app.saved(`Save as SVG: ${HEAT_MAP}`));
  expect(svg).not.toContain("<image");
  await page.goto("about:blank");
  await page.setContent(svg);
  const lightness = await page.locator(".heatmaplayer").evaluate((layer, z) => {
    const { left, bottom, width, height } = layer.getBoundingClientRect();
    const cellAt = (x, y) =>
      [...layer.querySelectorAll("rect")].find((cell) => {
        const box = cell.getBoundingClientRect();
        return box.left < x && x < box.right && box.top < y && y < box.bottom;
      });
    return z.map((row, up) =>
      row.map((_, along) => {
        const [x, y] = [(along + 0.5) / row.length, (up + 0.5) / z.length];
        const channels = cellAt(left + x * width, bottom - y * height).getAttribute("fill");
        return channels.match(/\d+/g).reduce((sum, channel) => sum + Number(channel), 0);
      }),
    );
  }, z);
  // The likelier a length is, the darker is its cell.
  const cells = z.flat().map((probability, index) => [probability, lightness.flat()[index]]);
  const byProbability = cells.toSorted(([a], [b]) => a - b).map(([, lightness]) => lightness);
  expect(byProbability).toEqual(byProbability.toSorted((a, b) => b - a));
  expect(new Set(byProbability).size).toBeGreaterThan(10);
});
