// The Trace view must not mislead: a verdict belongs to the file, the filter and the shaper on show.

import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./support/app.js";
import { pcap } from "./support/pcap.js";

const SHAPER = "view=trace&against=shaper&shaper=tbf rate 8kbit burst 2000b";
// 1,000 bytes arrive each second. Host 1 alone needs a burst of 2,000, and both need 2,500.
const BOTH = pcap([
  [0, 1500, 1],
  [1, 1500, 1],
  [2, 1500, 2],
  [3, 100, 2],
]);
const OTHER = pcap([
  [0, 700, 1],
  [0, 900, 2],
]);
const FILTER = "source=192.0.2.1";
const expectBurst = (app, bytes) => expect(app.id("least-burst")).toHaveText(bytes);

async function filterOneDirection(app) {
  await app.open(SHAPER);
  await app.upload("both.pcap", BOTH);
  await app.button(`${FILTER} (2 rows)`).click();
  await expectBurst(app, "2,000");
}

test("the tab opens on a shaper, with the slots folded away", async ({ app, page }) => {
  await app.open("view=shaper");
  await expect(app.link("Leak")).toHaveAttribute("aria-current", "page");
  await app.link("Trace").click();
  await expect(app.id("least-burst")).toBeVisible();
  await expect(app.button("A rate for each slot")).toBeHidden();

  await page.getByText("Check it in slots").click();
  await app.button("A rate for each slot").click();
  await app.link("Leak").click();
  await app.link("Trace").click();
  await expect(app.id("min-depth")).toBeVisible();
});

test("a link names its file, and survives the wrong one", async ({ app, page }) => {
  await filterOneDirection(app);
  await app.expectKeys({ file: "both.pcap", filesize: `${BOTH.length}`, where: FILTER });
  const keys = app.keys();
  await page.reload();
  await expect(page.getByText("A link holds no file")).toContainText(keys.fingerprint);

  // It has the same name and size, and one other byte.
  await app.upload("both.pcap", Buffer.concat([BOTH.subarray(0, -1), Buffer.from([9])]));
  await expect(app.id("other-file")).toContainText("another file");
  await app.upload("other.pcap", OTHER);
  await expect(app.id("other-file")).toContainText(/both\.pcap.*other\.pcap/);
  await expectBurst(app, "700");
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

  await app.upload("renamed.pcap", BOTH);
  await expectBurst(app, "2,000");
  await expect(app.id("other-file")).toHaveCount(0);
  expect(app.keys()).toEqual(keys);
});

for (const [button, burst] of [
  ["Make the link for this file", "700"],
  ["Start afresh with this file", "1,600"],
]) {
  test(`the warning about another file ends with "${button}"`, async ({ app, page }) => {
    await filterOneDirection(app);
    await page.reload();
    await app.upload("other.pcap", OTHER);
    await app.button(button).click();
    await expect(app.id("other-file")).toHaveCount(0);
    await expectBurst(app, burst);
    await app.expectKeys({ file: "other.pcap" });
  });
}

test("a link that does not name its file keeps its filter too", async ({ app }) => {
  await app.open(`${SHAPER}&own=1&where=${FILTER}`);
  await app.upload("other.pcap", OTHER);
  await expect(app.id("other-file")).toContainText("does not say which file");
  await app.upload("both.pcap", BOTH);
  await expectBurst(app, "2,000");
});

test("each file keeps its own filter, and Back says which is loaded", async ({ app, page }) => {
  await filterOneDirection(app);
  await app.upload("both.pcap", BOTH);
  await app.upload("other.pcap", OTHER);
  await expectBurst(app, "1,600");
  await page.goBack();
  await expect(app.id("other-file")).toContainText("other.pcap");
  await app.upload("picture.png", Buffer.from("89504e470d0a1a0a".padEnd(200, "0"), "hex"));
  await expect(app.alert()).toContainText("pcap");
  await app.upload("both.pcap", BOTH);
  await expectBurst(app, "2,000");
});

test("exports name the file that was checked, not the link's", async ({ app, page }) => {
  await filterOneDirection(app);
  await page.reload();
  await app.upload("other.pcap", OTHER);
  await expectBurst(app, "700");
  await app.settle();
  for (const format of ["CSV: Trace against a shaper", "SVG: Bucket level over time"]) {
    const saved = String(await app.saved(`Save as ${format}`));
    expect(saved).toContain("other.pcap");
    expect(saved).not.toContain("both.pcap");
  }
});

test("the directions are offered and warned of until one is chosen", async ({ app, page }) => {
  const strangers = Array.from({ length: 30 }, (_, host) => [0, 60, 100 + host, 200 + host, 17]);
  const talk = [1, 2, 1, 2, 1].map((host, second) => [second + 1, 1000, host, 3 - host, 6]);
  await app.open(`${SHAPER}&own=1`);
  await app.upload("busy.pcap", pcap([...strangers, ...talk]));
  const result = page.getByLabel("Result");
  await app.button("protocol=TCP (5 rows)").click();
  await expectBurst(app, "1,000");
  await expect(result).toContainText("both directions");

  await app.button(`${FILTER} (3 rows)`).click();
  await expect(app.text("Keep only rows")).toHaveValue(`protocol=TCP; ${FILTER}`);
  await expect(result).not.toContainText("both directions");
  await app.button(`${FILTER} (3 rows)`).click();
  await expect(result).toContainText("both directions");
});

test("a key in the paste box leaves the file alone", async ({ app }) => {
  await filterOneDirection(app);
  await app.text("Paste a trace").fill("time,size\n0,77");
  await app.settle();
  await expectBurst(app, "2,000");
  await app.button("Read this text instead").click();
  await expectBurst(app, "77");
  await app.text("Paste a trace").press("7");
  await expectBurst(app, "777");
});

test("a verdict goes away while its input is refused", async ({ app, page }) => {
  await filterOneDirection(app);
  for (const [field, bad] of [
    ["A tc command", "tbf rate fast"],
    ["Keep only rows", "source=nobody"],
  ]) {
    const good = await app.text(field).inputValue();
    await app.text(field).fill(bad);
    await expect(app.alert()).toBeVisible();
    await expect(page.locator(".verdict")).toHaveCount(0);
    await app.text(field).fill(good);
    await expectBurst(app, "2,000");
  }
});

test("a padding from the Leak view is applied, or else warned of", async ({ app, page }) => {
  // Padded to 1,514 bytes, the two packets need 3,028.
  await app.open("view=shaper&shaper=tbf rate 8kbit burst 2000b");
  await app.button("The largest").click();
  await app.link("Trace").click();
  await app.upload("other.pcap", OTHER);
  await expectBurst(app, "3,028");

  await page.getByLabel("Pad the packets").uncheck();
  await expectBurst(app, "1,600");
  await expect(page.getByLabel("Result").locator(".warnings")).toContainText("padding");
});

test("a stored link knows its file in every later release", async ({ app }) => {
  await app.open("view=trace&rate=0&own=1&file=a.csv&filesize=9&fingerprint=3eca9b19");
  await app.upload("b.csv", "size\n900\n");
  await expect(app.id("min-depth")).toHaveText("900");
  await expect(app.id("other-file")).toHaveCount(0);
});
