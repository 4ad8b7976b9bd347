// Measures the built site in Chromium against its targets, as more rows of the native table.
/* global probes */

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/support/chromium.js";
import { bytesToFirstPlot } from "../tests/support/download.js";
import { serve } from "../tests/support/server.js";
import { installProbes } from "./probes.js";

/** @typedef {import("@playwright/test").Page} Page */

const LARGE = "#v=1&n=2000&r=1250&b=30000&w=8";
const MEDIUM = "#v=1&n=16&r=8&b=24";
const browser = await chromium.launch(launchOptions);
const site = await serve();

/** @type {(work: string, target: string, measured: string, met: boolean) => void} */
function row(work, target, measured, met) {
  console.log(`| ${work} | ${target} | ${measured} | ${met ? "yes" : "**no**"} |`);
  if (!met) process.exitCode = 1;
}

/** @type {(values: number[]) => number} */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** @type {(time: number, base: number) => string} */
const ratio = (time, base) =>
  `${(time / base).toFixed(2)}×: ${time.toFixed(0)} ms against ${base.toFixed(0)} ms`;

/**
 * Runs `measure` on a first visit to `link`.
 * @template T
 * @param {string} link
 * @param {(page: Page) => Promise<T>} measure
 * @param {number} height
 */
async function visit(link, measure, height = 768) {
  const page = await browser.newPage({ viewport: { width: 1366, height } });
  await page.addInitScript(installProbes);
  await page.goto(site.url + link);
  await page.evaluate(() => probes.settled());
  const result = await measure(page);
  await page.close();
  return result;
}

/**
 * The milliseconds from each new value of a control until the plots in view are redrawn.
 * @param {Page} page
 * @param {import("@playwright/test").Locator} control
 * @param {number[]} values
 */
async function latencies(page, control, values) {
  const times = [];
  for (const value of values) {
    times.push(await control.evaluate((input, value) => probes.enter(input, value), value));
    await page.evaluate(() => probes.settled());
  }
  return times;
}

/** @param {Page} page */
const untilKeptOffline = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

async function firstVisit() {
  const kilobytes = () => site.sent.reduce((sum, { bytes }) => sum + bytes, 0) / 1000;
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  const first = (await bytesToFirstPlot(page, site)) / 1000;
  await untilKeptOffline(page);
  await page.close();
  row(
    "first visit, gzipped, up to the first plot",
    "at most 950 kB",
    `${first.toFixed(0)} kB`,
    first <= 950,
  );
  const all = kilobytes();
  row(
    "the same in all, ready for offline",
    "at most 1,700 kB",
    `${all.toFixed(0)} kB`,
    all <= 1700,
  );
}

async function workerAgainstNative() {
  const natively = () => {
    const started = performance.now();
    execFileSync("target/release/gtbr", ["utility", "--link", LARGE]);
    return performance.now() - started;
  };
  const native = Math.min(...Array.from({ length: 5 }, natively));
  const times = await visit(LARGE, (page) => page.evaluate(() => probes.repeatFirstRequest(5)));
  const worker = Math.min(...times);
  const work = "utility at (2000, 1250, 30000) in the worker";
  row(work, "at most 2× native", ratio(worker, native), worker <= 2 * native);
}

/** The most memory that any page's process has held, its workers included. Linux only. */
async function peakMegabytes() {
  const devtools = await browser.newBrowserCDPSession();
  const { processInfo } = await devtools.send("SystemInfo.getProcessInfo");
  const peaks = processInfo
    .filter(({ type }) => type === "renderer")
    .map(({ id }) =>
      Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]),
    );
  return (Math.max(...peaks) * 1024) / 1e6;
}

/** @param {Page} page */
async function largePlots(page) {
  if (process.platform === "linux") {
    const peak = await peakMegabytes();
    row("the tab's peak memory there", "within 300 MB", `${peak.toFixed(0)} MB`, peak <= 300);
  }
  await untilKeptOffline(page);
  const slots = [1999, 17, 1500, 333, 1001, 64, 1234, 800, 1777];
  const slot = median(await latencies(page, page.getByLabel("Slot slider"), slots));
  row("another slot, all six plots", "within 200 ms", `${slot.toFixed(0)} ms`, slot <= 200);

  const depth = page.getByRole("spinbutton", { name: "Bucket depth" });
  const plots = median(await latencies(page, depth, [30_004, 30_003, 30_002, 30_001, 30_000]));
  const utility = median(await page.evaluate(() => probes.repeatFirstRequest(5)));
  const work = "every calculator plot there, from a change of the depth";
  row(work, "at most 12× its utility in the worker", ratio(plots, utility), plots <= 12 * utility);
}

/**
 * How promptly the page follows `control` through nine values, over and over.
 * @param {Page} page
 * @param {string} name
 * @param {import("@playwright/test").Locator} control
 * @param {(index: number) => number} valueAt
 */
async function following(page, name, control, valueAt) {
  const value = (/** @type {number} */ step) => valueAt(step % 9);
  for (let step = 0; step < 9; step++) {
    await control.evaluate((input, to) => probes.record(input, to), value(step));
  }
  const [frames, whole, bare] = /** @type {number[][]} */ ([[], [], []]);
  // In turns, so that a busy host slows each alike.
  for (let step = 0; step < 3 * 41; step += 3) {
    frames.push(await control.evaluate((it, to) => probes.framesToFollow(it, to), value(step)));
    await page.evaluate(() => probes.settled());
    whole.push(...(await latencies(page, control, [value(step + 1)])));
    bare.push(await page.evaluate((to) => probes.replay(to), value(step + 2)));
  }
  const prompt = `in ${frames.filter((count) => count === 1).length} of ${frames.length} changes`;
  const work = `${name} to the headline and the drawing, at (16, 8, 24)`;
  row(work, "the next frame", prompt, median(frames) === 1);
  const [time, base] = [median(whole), median(bare)];
  const plots = `${name} to the plots in view at 1366×768`;
  row(plots, "at most 1.6× a bare `Plotly.react`", ratio(time, base), time <= 1.6 * base);
}

/** @param {Page} page */
async function slider(page) {
  await untilKeptOffline(page);
  const slider = page.getByLabel("Bucket depth slider");
  await slider.hover();
  await page.mouse.down();
  await page.evaluate(() => probes.settled());
  await following(page, "a slider", slider, (index) => 20 + index);
}

/** @param {Page} page */
async function drag(page) {
  await untilKeptOffline(page);
  const handle = page.getByRole("slider", { name: "Tokens that arrive in slot 5" });
  await handle.hover();
  await page.mouse.down();
  await following(page, "a drag in the drawing", handle, (index) => 12 * (index + 1));
}

/** @param {Page} page */
async function difficulty(page) {
  await untilKeptOffline(page);
  await page.goto(`${page.url()}&view=distortion`);
  const frame = page.getByRole("slider", { name: "Difficulty of frame 5" });
  await frame.hover();
  await page.mouse.down();
  await page.locator("[data-testid=water]:not([data-stale])").waitFor();
  const frames = [];
  // Each step is large enough to move a token.
  for (let step = 0; step < 41; step++) {
    frames.push(
      await frame.evaluate(
        (input, to) => probes.framesToFollow(input, to, ["mean-distortion", "water"]),
        [45, 10, 35][step % 3],
      ),
    );
  }
  const prompt = `in ${frames.filter((count) => count === 1).length} of ${frames.length} changes`;
  const work = "a frame's difficulty to the mean distortion and the lengths, at (16, 8, 24)";
  row(work, "the next frame", prompt, median(frames) === 1);
}

/** @param {Page} page */
async function memory(page) {
  const devtools = await page.context().newCDPSession(page);
  const megabytesAfter = async (/** @type {number} */ changes) => {
    await page.evaluate((changes) => probes.changeViews(changes), changes);
    await page.getByRole("link", { name: "Calculator", exact: true }).click();
    await page.evaluate(() => probes.settled());
    for (let pass = 0; pass < 2; pass++) await devtools.send("HeapProfiler.collectGarbage");
    const { usedSize } = await devtools.send("Runtime.getHeapUsage");
    return (usedSize + (await page.evaluate(() => probes.wasmBytes()))) / 1e6;
  };
  // The first round compiles code and fills caches.
  const [before, after] = [await megabytesAfter(1000), await megabytesAfter(1000)];
  const measured = `${(after / before).toFixed(2)}×: ${after.toFixed(1)} MB against ${before.toFixed(1)} MB`;
  const work = "the page's heap and WebAssembly memory over 1,000 more changes of view";
  row(work, "level: at most 1.1×", measured, after <= 1.1 * before);
}

/** @param {Page} page */
async function search(page) {
  await untilKeptOffline(page);
  await page.evaluate(() => probes.takeLongestTask());
  await page.getByRole("spinbutton", { name: "Slots" }).fill("200");
  await page.getByText("The time limit ended the search").waitFor();
  const longest = await page.evaluate(() => probes.takeLongestTask());
  const measured = longest > 0 ? `${longest} ms` : "under 50 ms";
  const work = "the main thread's longest task in a 10 s search at (200, 8, 100)";
  row(work, "at most 100 ms", measured, longest <= 100);
}

await firstVisit();
await workerAgainstNative();
await visit(`${LARGE}&more=1`, largePlots, 2600);
await visit(MEDIUM, slider);
await visit(MEDIUM, drag);
await visit(MEDIUM, difficulty);
await visit("", memory);
await visit("#v=1&n=8&r=8&b=100&view=optimize", search, 1100);
await browser.close();
site.close();
