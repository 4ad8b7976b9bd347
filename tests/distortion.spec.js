import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expectAccessible } from "./support/access.js";
import { expect, expectClose, readJson, test } from "./support/app.js";

const COMMAND = `${process.env.CARGO_TARGET_DIR ?? "target"}/debug/gtbr`;
const LADDER = "view=distortion&video=ladder";
const KEYS = { slots: "n", rate: "r", depth: "b", "token-bits": "w", initial: "u0" };

const value = async (app, id) => Number(await app.id(id).getAttribute("data-value"));
const choose = (page, files) =>
  page.locator("input[type=file]").setInputFiles(
    Object.entries(files).map(([name, text]) => ({
      name,
      mimeType: "text/plain",
      buffer: Buffer.from(text),
    })),
  );
// With 400 bytes in all, the second frame gains more from the larger encoding.
const twoFiles = (quality) => ({
  "coarse.csv": `bytes,${quality}\n100,9\n100,50\n`,
  "fine.csv": `bytes,${quality}\n300,4\n300,10\n`,
});
const SMALL_BUCKET = `${LADDER}&vrate=200&vdepth=500&vstart=0`;

test("the Gaussian vectors hold in the page", async ({ app }) => {
  const vectors = readJson("crates/cli/tests/vectors/distortion.json");
  for (const { args, expect: expected } of vectors.filter(
    ({ args }) => args[0] === "--variances",
  )) {
    const flags = args
      .join(" ")
      .split("--")
      .slice(1)
      .map((flag) => flag.trim().split(" "));
    await app.open(
      `view=distortion&${flags.map(([flag, text]) => `${KEYS[flag] ?? flag}=${text}`).join("&")}`,
    );
    await expect.poll(() => value(app, "mean-distortion")).toBeCloseTo(expected.mean, 9);
    await app.settle();
    expectClose(await value(app, "floor"), expected.floor);
    if (expected.hidden_bits)
      expect(await value(app, "hidden-bits")).toBeCloseTo(expected.hidden_bits, 8);
    if (expected.best_regulator)
      expectClose(await value(app, "best-regulator-mean"), expected.best_regulator.mean);
  }
});

test("a dragged frame takes tokens, the link holds it, and Back undoes it", async ({
  app,
  page,
}) => {
  await app.open("view=distortion");
  await expect(app.id("length")).toHaveText(["0", "6", "3", "3"]);
  const { x, y, width, height } = await app.slider("Difficulty of frame 3").boundingBox();
  await page.mouse.move(x + width / 2, y + 0.6 * height);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y - 5, { steps: 8 });
  await page.mouse.up();
  await app.expectKeys({ variances: "20,800,40,10000" });
  await expect(app.id("length")).toHaveText(["0", "4", "0", "8"]);
  await page.goBack();
  await expect(app.id("length")).toHaveText(["0", "6", "3", "3"]);

  await app.slider("Difficulty of frame 0").press("ArrowUp");
  await app.expectKeys({ variances: "25.1,800,40,10" });
  await app.number("Slots").fill("2");
  await expect(page.getByText("cut short to fit N = 2")).toBeVisible();
  await app.number("Slots").fill("4");
  await expect(app.id("length")).toHaveCount(4);
});

test("the best regulator gives the mean that was promised", async ({ app }) => {
  await app.open("view=distortion");
  const promised = await value(app, "best-regulator-mean");
  await app.link("Use the best regulator").click();
  await expect.poll(() => value(app, "mean-distortion")).toBeCloseTo(promised, 9);
});

test("the slider goes from all flows alike to the best lengths", async ({ app }) => {
  // The flows are 00, 01, 02, 10 and 11, and the best is 02.
  await app.open("n=2&r=1&b=1&view=distortion&variances=1,8&allow=3");
  await app.slider("From the paper's sender").press("Home");
  await expect.poll(() => value(app, "hidden-bits")).toBeCloseTo(Math.log2(5), 9);
  await app.slider("From the paper's sender").press("End");
  await expect(app.id("hidden-bits")).toHaveText("0.00 bits");
  const [{ y }] = await app.traces("lengths-of-the-hiding-sender");
  const certain = expect.closeTo(1, 12);
  expect(y.filter((probability) => probability > 1e-9)).toEqual([certain, certain]);
});

test("the saved plan is the command's, and passes its check", async ({ app, page }) => {
  await app.open(`${LADDER}&vrate=1700&vdepth=30000&goal=worst`);
  await app.settle();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    app.button("Save the plan as CSV").click(),
  ]);
  const saved = await download.path();
  const run = (...args) => spawnSync(COMMAND, args, { encoding: "utf8" });
  const planned = run("distortion", "examples/synthetic-ladder.csv", "--csv", "--link", page.url());
  expect(planned.stdout).toBe(readFileSync(saved, "utf8"));
  expect(run("check", saved, "--rate=1700", "--depth=30000", "--initial=full").status).toBe(0);
});

test("files outlast a wrong choice, another view and Back, and a reload asks for them", async ({
  app,
  page,
}) => {
  await app.open(SMALL_BUCKET);
  await choose(page, { "notes.txt": "no numbers here" });
  await expect(app.alert()).toContainText("notes.txt");
  await choose(page, twoFiles("score"));
  await expect(app.alert()).toContainText("higher or lower");
  await app.button("lower").click();
  await expect(app.id("plan-mean")).toHaveText("9.50");

  await app.link("Calculator").click();
  await page.goBack();
  await expect(app.id("plan-mean")).toHaveText("9.50");
  await app.button("Show the example").click();
  await expect(app.alert()).toContainText("the least depth that would do");
  await page.goBack();
  await expect(app.id("plan-mean")).toHaveText("9.50");

  await page.reload();
  await expect(page.getByText("coarse.csv and 1 more")).toBeVisible();
  await choose(page, twoFiles("score"));
  await expect(app.id("plan-mean")).toHaveText("9.50");
});

test("a refused bucket takes the verdict away, and keeps what was typed", async ({ app }) => {
  await app.open(LADDER);
  await expect(app.id("plan-mean")).toBeVisible();
  await app.text("Rate").fill("fast");
  await expect(app.alert()).toContainText("fast");
  await expect(app.id("plan-mean")).toBeHidden();
  await expect(app.text("Rate")).toHaveValue("fast");
});

test.describe("on a phone", () => {
  test.use({ hasTouch: true, isMobile: true, viewport: { width: 375, height: 667 } });

  test("a tap opens a frame's controls, and edits nothing", async ({ app }) => {
    await app.open("view=distortion");
    await app.id("water").locator(".frame").nth(2).tap();
    expect(app.keys().variances).toBeUndefined();
    await app.button("Make frame 2 harder").tap();
    await app.expectKeys({ variances: "20,800,50.1,10" });
  });
});

for (const keys of ["view=distortion&hiding=1", `${LADDER}&vcolumns=1`]) {
  test(`${keys} passes axe, and fits a phone`, async ({ app, page }) => {
    await app.open(keys);
    await app.settle();
    await expectAccessible(page);
    await page.setViewportSize({ width: 375, height: 667 });
    await app.settle();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  });
}

test("a long ladder shows its progress, and can be cancelled and run again", async ({
  app,
  page,
}) => {
  const rows = Array.from({ length: 600_000 }, (_, row) => {
    const [frame, encoding] = [Math.floor(row / 10), row % 10];
    const size = (500 + ((frame * 7919) % 1000)) * (encoding + 1);
    return `${frame},e${encoding},${size},${30 + 2 * Math.log2(encoding + 1) + (frame % 7)}`;
  });
  await app.open(`${LADDER}&vrate=4000&vdepth=40000`);
  await app.settle();
  await choose(page, { "long.csv": ["frame,encoding,bytes,psnr", ...rows].join("\n") });
  await expect(page.getByRole("progressbar")).toBeVisible();
  await app.button("Cancel").click();
  await app.button("Run again").click();
  await expect(page.locator("main")).toContainText("60,000 frames in 10 encodings");
});
