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
    const address = page.url();
    await page.goto("about:blank");
    await page.setContent(svg);
    await expect(page.locator("svg > desc")).toHaveText(address);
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
  });
}
