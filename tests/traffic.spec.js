import { truncateSync, writeFileSync } from "node:fs";
import { expect, expectClose, test } from "./support/app.js";

const WIRESHARK = `"No.","Time","Length","Info"
"1","0.0","900","SYN, ACK"
"2","0.1","1500","data"
"3","0.2","60","FIN"
`;

test("a tc line is read, and opens in the calculator", async ({ app }) => {
  await app.open("view=shaper&horizon=1");
  await app.text("A tc command").fill("tbf rate 10mbit burst 10kbit latency 400ms peakrate 1gbit");
  for (const text of ["1,280 bytes", "MTU", "not modelled"]) {
    await expect(app.id("readings")).toContainText(text);
  }
  await app.settle();
  // One slot can send any length up to the burst.
  expectClose(await app.id("lengths-only-bits").getAttribute("data-value"), Math.log2(1281));
  await app.link("Open in the calculator").click();
  await app.expectBits("10,240.0056");
});

test("a shaper that does not fit is offered what does", async ({ app, page }) => {
  await app.open("view=shaper&shaper=qdisc tbf 1: root rate 10Mbit burst 256Mb lat 25.0ms");
  await expect(app.alert()).toContainText("the limit is");
  await page.getByRole("button", { name: "Use tokens of" }).click();
  await expect(page.getByText("An approximation: ")).toBeVisible();

  await app.open("view=shaper&shaper=tbf rate 8mbit burst 2000&slot=1s");
  await expect(app.alert()).toContainText("at most 2 ms");
});

test("a chosen file is checked, and its first failure drawn", async ({ app }) => {
  await app.open("view=trace&rate=1000");
  await expect(app.id("file-name")).toContainText("synthetic");
  await app.upload("capture.csv", Buffer.from(`\ufeff${WIRESHARK}`, "utf16le"));
  await expect(app.id("min-depth")).toHaveText("500");
  await app.text("Depth").fill("400");
  await expect(app.id("verdict")).toContainText("line 3");
  const traces = await app.traces("bucket-level-over-time");
  expect(traces.at(-1)).toMatchObject({ name: "First violation", x: [1], y: [-100] });

  await app.text("Slot length").fill("200ms");
  await expect(app.id("min-depth")).toHaveText("1,400");
  await app.link("Open the standard one").click();
  await expect(app.number("Token rate")).toHaveValue("1230");
});

test("a link says that it does not hold the file", async ({ app, page }) => {
  await app.open("view=trace&own=1&column=2&rate=10");
  await expect(app.id("file-name")).toContainText("which no link holds");
  await expect(app.id("min-depth")).toHaveCount(0);
  const dataTransfer = await page.evaluateHandle(() => {
    const data = new DataTransfer();
    data.items.add(new File(["900 70\n100 20\n500 5\n"], "dropped.txt"));
    return data;
  });
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await expect(app.id("min-depth")).toHaveText("70");
});

test("pasted columns that could each be the size bring a question", async ({
  app,
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.open("view=trace&rate=10");
  await page.evaluate(() => navigator.clipboard.writeText("900 70\n100 20\n500 5\n"));
  await app.text("Paste a trace").press("Control+V");
  await expect(page.getByLabel("Preview").getByRole("status")).toContainText(
    "column 1 or column 2",
  );
  await expect(app.id("min-depth")).toHaveCount(0);
  await page.getByLabel("Size column").selectOption("Column 1");
  await expect(app.id("min-depth")).toHaveText("1,470");
});

test("a bad row is named, and a file past the limit refused", async ({ app, page }, info) => {
  await app.open("view=trace");
  await app.upload("bad.csv", "size\n900\nabc\n");
  await expect(app.alert()).toContainText("Line 3");
  await expect(app.id("min-depth")).toHaveCount(0);

  const huge = info.outputPath("huge.csv");
  writeFileSync(huge, "");
  truncateSync(huge, 256_000_001);
  await page.locator("input[type=file]").setInputFiles(huge);
  await expect(app.alert()).toContainText("Too many bytes in the file");
});
