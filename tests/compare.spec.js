import { expect, expectClose, test } from "./support/app.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const pinnedIn = async (app, plot) =>
  (await app.traces(plot)).find(({ name }) => name.startsWith("Pinned"));

test("a pinned regulator stays in the headline, the link and the table", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  await app.button("Pin to compare").click();
  await expect(app.id("pinned")).toContainText("Now change the regulator");
  await app.button("Generalized").click();
  await app.text("Increments").fill("6 3 3 0");
  await app.expectBits("20.9172");
  await app.expectKeys({ r: "6 3 3 0", pn: "4", pr: "3", pb: "6" });

  await page.reload();
  await expect(app.id("pinned")).toContainText(/20\.0355 bits.*\+0\.8817 bits \(\+4\.4%\)/);
  await app.settle();
  await expect(app.id("entropy-still-to-come")).toBeInViewport({ ratio: 1 });
  const csv = String(await app.saved("Save as CSV: Information utility"));
  expect(csv).toMatch(/Information utility \(bits\),20\.917\d+,20\.035\d+/);

  await app.button("Swap").click();
  await app.expectBits("20.0355");
  await expect(app.id("pinned")).toContainText("r = (6, 3, 3, 0), B = 6");
  await app.button("Unpin").click();
  await expect(app.id("pinned")).toHaveCount(0);
  await expect.poll(app.keys).toEqual({ v: "1", n: "4", r: "3", b: "6" });
  expect(await pinnedIn(app, "bits-in-each-slot")).toBeUndefined();
});

test("the plots show the pinned regulator, in its nearest state", async ({ app }) => {
  await app.open("n=4&r=3&b=6&pn=2&pr=1&pb=1");
  // It has 13 flows. In its last slot a saved token allows 1 + 2 + 4 packets, and none 1 + 2.
  const pmf = await pinnedIn(app, "optimal-pmf-in-the-selected-state");
  expect(pmf.name).toBe("Pinned p₁(ℓ | 1)");
  [1, 2, 4].forEach((packets, length) => expectClose(pmf.y[length], packets / 7));
  const curve = await pinnedIn(app, "entropy-still-to-come");
  [3, 7].forEach((flows, tokens) => expectClose(curve.y[tokens], Math.log2(flows)));
  expectClose((await pinnedIn(app, "how-full-the-bucket-is")).y[1], 7 / 13);
  expectClose(sum((await pinnedIn(app, "bits-in-each-slot")).y), Math.log2(13));
  expect(Math.min(...(await pinnedIn(app, "optimal-pmf-of-every-slot")).x)).toBeLessThan(0);
});

test("a pin that cannot be read says why, and can be removed", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6&pn=4&pr=many&pb=6");
  await app.expectBits("20.0355");
  await expect(app.alert()).toContainText("The pinned regulator cannot be read. Token rate r");
  await app.button("Unpin").click();
  await expect(page.getByRole("alert")).toHaveCount(0);
});
