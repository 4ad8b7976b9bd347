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
  await page.evaluate(() => scrollTo(0, 0));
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
  expect(await pinnedIn(app, "optimal-pmf-of-every-slot")).toBeUndefined();
});

test("the plots show the pinned regulator, in its nearest state", async ({ app }) => {
  await app.open("n=4&r=3&b=6&pn=2&pr=1&pb=1&more=1");
  // It has 13 flows. In its last slot a saved token allows 1 + 2 + 4 packets, and none 1 + 2.
  const pmf = await pinnedIn(app, "optimal-pmf-in-the-selected-state");
  expect(pmf.name).toBe("Pinned p₁(ℓ | 1)");
  [1, 2, 4].forEach((packets, length) => expectClose(pmf.y[length], packets / 7));
  const curve = await pinnedIn(app, "entropy-still-to-come");
  [3, 7].forEach((flows, tokens) => expectClose(curve.y[tokens], Math.log2(flows)));
  expectClose((await pinnedIn(app, "how-full-the-bucket-is")).y[1], 7 / 13);
  expectClose(sum((await pinnedIn(app, "bits-in-each-slot")).y), Math.log2(13));
  expectClose(sum((await pinnedIn(app, "optimal-pmf-of-every-slot")).y), 2);
});

for (const keys of [
  "n=200&r=1250&b=3000&w=8&u0=3000&pn=4&pr=3&pb=6",
  "n=4&r=3&b=6&pn=200&pr=1250&pb=3000&pw=8&pu0=3000",
  "n=2&r=700&b=900&pn=2&pr=300&pb=300",
]) {
  test(`every pmf of ${keys} sums to 1`, async ({ app }) => {
    await app.open(`${keys}&more=1`);
    const pmfs = await app.traces("optimal-pmf-in-the-selected-state");
    expect(pmfs).toHaveLength(2);
    for (const { y } of pmfs) expectClose(sum(y), 1);

    const csv = String(await app.saved("Save as CSV: Optimal pmf of every slot"));
    const totals = {};
    for (const row of csv.trim().split("\n").slice(1)) {
      const [regulator, slot, , , probability] = row.split(",");
      totals[regulator + slot] = (totals[regulator + slot] ?? 0) + Number(probability);
    }
    expect(Object.keys(totals)).toEqual(expect.arrayContaining(["present0", "pinned0"]));
    for (const total of Object.values(totals)) expectClose(total, 1);
  });
}

test("a pin that cannot be read says why, and can be removed", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6&pn=4&pr=many&pb=6");
  await app.expectBits("20.0355");
  await expect(app.alert()).toContainText("The pinned regulator cannot be read. Token rate r");
  await app.button("Unpin").click();
  await expect(page.getByRole("alert")).toHaveCount(0);
});
