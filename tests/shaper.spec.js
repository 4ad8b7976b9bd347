import AxeBuilder from "@axe-core/playwright";
import { expect, expectClose, test } from "./support/app.js";

const leak = async (app) => {
  await app.settle();
  return Number(await app.id("leak").getAttribute("data-value"));
};

test("the leak leads, and follows the padding", async ({ app }) => {
  await app.open("view=shaper&shaper=tbf rate 1mbit burst 1600b");
  await expect(app.id("leak")).toHaveText("Sizes alone can hide 9.1 kbit/s, 0.9% of the link.");
  const unpadded = (await app.traces("leak-against-the-clock")).at(-1);
  // Computed apart from this program.
  expect(unpadded.y[0] / 11505.835).toBeCloseTo(1, 2);

  await app.button("Powers of two").click();
  expect(await leak(app)).toBeCloseTo(1603.1479, 3);
  const [sizes] = await app.traces("the-best-sender-s-sizes");
  expect(sizes.x).toEqual([64, 128, 256, 512, 1024, 1514]);
});

test("the dialect is shown, and can be set", async ({ app, page }) => {
  await app.open("view=shaper&shaper=police cir 8000000 bc 250000");
  await expect(app.id("readings")).toContainText("Cisco");
  await expect(app.id("readings")).toContainText("1,000,000 bytes/s");

  await app.text("A tc command").fill("rate 1mbps burst 10kb");
  await expect(page.getByLabel("Result").locator(".warnings")).toContainText("dialect");
  await page.getByLabel("Read it as").selectOption("plain");
  const asBits = await leak(app);
  await page.getByLabel("Read it as").selectOption("tc");
  expect((await leak(app)) / asBits).toBeCloseTo(8, 9);
  await expect(page.getByLabel("Result").locator(".warnings")).toHaveCount(0);
});

test("one of a script's shapers is picked from a list", async ({ app, page }) => {
  await app.open("view=shaper");
  await app.text("A tc command").fill(`# both links
tc qdisc add dev eth0 root tbf rate 1mbit burst 5kb latency 70ms
tc qdisc add dev eth1 root tbf rate 2mbit burst 5kb latency 70ms || exit 1`);
  const list = page.getByLabel("Several shapers").getByRole("listitem");
  await expect(list).toHaveText([/eth0/, /eth1/]);
  await expect(app.alert().or(app.id("leak"))).toHaveCount(0);
  await list.last().getByRole("button").click();
  expect(await leak(app)).toBeCloseTo(2 * 9063.6646, 2);
  await page.getByLabel("Which shaper").selectOption("1");
  expect(await leak(app)).toBeCloseTo(9063.6646, 2);
});

test("the picked shaper outlives a key, but not a new text", async ({ app, page }) => {
  await app.open("view=shaper&shaper=tbf rate 1mbit burst 5kb%0Atbf burst 5kb rate 2mbit&pick=2");
  await app.text("A tc command").press("Control+End");
  for (const key of [...Array(4).fill("ArrowLeft"), "Backspace", "3"])
    await page.keyboard.press(key);
  await expect.poll(() => leak(app)).toBeCloseTo(3 * 9063.6646, 2);

  await app.text("A tc command").fill("tbf rate 4mbit burst 5kb\ntbf rate 5mbit burst 5kb");
  await expect(page.getByLabel("Several shapers")).toContainText("5mbit");
  await expect(app.id("leak")).toHaveCount(0);
});

test("the best padding for a trace can be put to use", async ({ app, page }) => {
  await app.open("view=shaper");
  await page.getByText("Find the cheapest padding").click();
  await app.upload("sizes.csv", "size\n1500\n576\n100\n");
  await app.text("The most that sizes may leak").fill("0 bit/s");
  await expect(app.id("best-padding")).toContainText("1 size adds 2,366 bytes");
  await app.button("Use this padding above").click();
  expect(await leak(app)).toBe(0);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
});

test("a tc line is read, and opens in the calculator", async ({ app, page }) => {
  await app.open("view=shaper&horizon=1");
  await app.text("A tc command").fill("tbf rate 10mbit burst 10kbit latency 400ms peakrate 1gbit");
  for (const text of ["1,280 bytes", "not modelled"]) {
    await expect(app.id("readings")).toContainText(text);
  }
  await expect(page.getByLabel("Result").locator(".warnings")).toContainText("1,514");
  await app.settle();
  // One slot can send any length up to the burst.
  expectClose(await app.id("lengths-only-bits").getAttribute("data-value"), Math.log2(1281));
  await app.link("Open in the calculator").click();
  await app.expectBits("10,240.0056");
});

test("a shaper that does not fit the slot model is offered what does", async ({ app, page }) => {
  await app.open("view=shaper&shaper=qdisc tbf 1: root rate 10Mbit burst 256Mb lat 25.0ms");
  expect(await leak(app)).toBeCloseTo(10 * 9063.6646, 2);
  await page.getByText("The paper's model of one packet").click();
  await expect(app.alert()).toContainText("the limit is");
  await page.getByRole("button", { name: "Use tokens of" }).click();
  await expect(page.getByText("An approximation: ")).toBeVisible();

  await app.open("view=shaper&shaper=tbf rate 8mbit burst 2000&slot=1s");
  await expect(app.alert()).toContainText("at most 2 ms");
});
