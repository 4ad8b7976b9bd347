import { truncateSync, writeFileSync } from "node:fs";
import { expect, test } from "./support/app.js";
import { pcap } from "./support/pcap.js";

const WIRESHARK = `"No.","Time","Length","Info"
"1","0.0","900","SYN, ACK"
"2","0.1","1500","data"
"3","0.2","60","FIN"
`;

test("one direction of a capture is checked against a shaper", async ({ app, page }) => {
  await app.open("view=shaper");
  await app.link("Trace").click();
  await app.text("A tc command").fill("tbf rate 8kbit burst 2000b");
  // 1,000 bytes arrive each second, so the backlogs are 1,500, 2,000, 2,500 and 1,600.
  const packets = [
    [0, 1500, 1],
    [1, 1500, 1],
    [2, 1500, 2],
    [3, 100, 2],
  ];
  await app.upload("both.pcap", pcap(packets));
  await expect(app.id("least-burst")).toHaveText("2,500");
  await expect(page.getByLabel("Result")).toContainText("500 ms");
  const [waits] = await app.traces("wait-over-time");
  expect(waits.y[waits.x.indexOf(2)]).toBe(500);

  await app.button("source=192.0.2.1 (2 rows)").click();
  await expect(app.id("least-burst")).toHaveText("2,000");
  await expect(page.getByLabel("Result")).toContainText("Every packet passes");
});

test("a guess about the file is a warning beside the verdict", async ({ app, page }) => {
  await app.open("view=trace");
  const rows = Array.from(
    { length: 40 },
    (_, row) => `${row}.5 ${[3, 1, 2][row % 3]} ${900 + row}.25`,
  );
  await app.upload("encoder.log", rows.join("\n"));
  await expect(page.getByLabel("Result").locator(".warnings")).toContainText("column 2");
});

test("a chosen file is checked, and its first failure drawn", async ({ app, page }) => {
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
  await page.getByText("Fit a regulator whose rate").click();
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
