// Measures the built site in Chromium against its targets, as more rows of the native table.
/* global probes */

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/support/chromium.js";
import { serve } from "../tests/support/server.js";
import { installProbes } from "./probes.js";

/** @typedef {import("@playwright/test").Page} Page */

const LARGE = "#v=1&n=2000&r=1250&b=30000&w=8";
const browser = await chromium.launch(launchOptions);
const site = await serve();

/** @type {(work: string, target: string, measured: string, met: boolean) => void} */
function row(work, target, measured, met) {
  console.log(`| ${work} | ${target} | ${measured} | ${met ? "yes" : "**no**"} |`);
  if (!met) process.exitCode = 1;
}

/** @type {(values: number[]) => number} */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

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
  const kilobytes = (sent = site.sent) => sent.reduce((sum, { bytes }) => sum + bytes, 0) / 1000;
  await visit("", untilKeptOffline);
  const plotly = site.sent.findIndex(({ name }) => name.includes("plotly"));
  const [first, all] = [kilobytes(site.sent.slice(0, plotly)), kilobytes()];
  const work = "first visit, gzipped, up to the headline";
  row(work, "at most 500 kB", `${first.toFixed(0)} kB`, first <= 500);
  row(
    "the same in all, ready for offline",
    "at most 1,100 kB",
    `${all.toFixed(0)} kB`,
    all <= 1100,
  );
}

async function workerAgainstNative() {
  const natively = () => {
    const started = performance.now();
    execFileSync("target/release/gtbr", ["utility", "--link", LARGE]);
    return performance.now() - started;
  };
  const native = Math.min(...Array.from({ length: 5 }, natively));
  const worker = await visit(LARGE, (page) => page.evaluate(() => probes.repeatFirstRequest(5)));
  const measured = `${(worker / native).toFixed(2)}×: ${worker.toFixed(0)} ms against ${native.toFixed(0)} ms`;
  const work = "utility at (2000, 1250, 30000) in the worker";
  row(work, "at most 2× native", measured, worker <= 2 * native);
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
  const seconds = (await page.evaluate(() => performance.now())) / 1000;
  const work = "every calculator plot there, from opening the link";
  row(work, "within 3 s", `${seconds.toFixed(2)} s`, seconds <= 3);
  if (process.platform === "linux") {
    const peak = await peakMegabytes();
    row("the tab's peak memory", "within 300 MB", `${peak.toFixed(0)} MB`, peak <= 300);
  }
  const stages = [1999, 17, 1500, 333, 1001, 64, 1234, 800, 1777];
  const time = median(await latencies(page, page.getByLabel("Stage slider"), stages));
  row("another stage, all six plots", "within 200 ms", `${time.toFixed(0)} ms`, time <= 200);
}

async function slider() {
  const depths = Array.from({ length: 41 }, (_, step) => 20 + (step % 9));
  /** @param {Page} page */
  const slide = async (page) => {
    await untilKeptOffline(page);
    return median(await latencies(page, page.getByLabel("Bucket depth slider"), depths));
  };
  const link = "#v=1&n=16&r=8&b=24";
  const [two, six] = [await visit(link, slide), await visit(link, slide, 1500)];
  const work = "slider to the two plots in view at 1366×768, at (16, 8, 24)";
  row(work, "median under 50 ms", `${two.toFixed(0)} ms; all six, ${six.toFixed(0)} ms`, two < 50);
}

/** @param {Page} page */
async function search(page) {
  await untilKeptOffline(page);
  await page.evaluate(() => probes.takeLongestTask());
  await page.getByRole("spinbutton", { name: "Slots" }).fill("256");
  await page.getByText("The time limit ended the search").waitFor();
  const longest = await page.evaluate(() => probes.takeLongestTask());
  const measured = longest > 0 ? `${longest} ms` : "under 50 ms";
  const work = "the main thread's longest task in a 10 s search at (256, 8, 24)";
  row(work, "at most 100 ms", measured, longest <= 100);
}

await firstVisit();
await workerAgainstNative();
await visit(LARGE, largePlots, 1500);
await slider();
await visit("#v=1&n=8&r=8&b=24&view=optimize", search, 1100);
await browser.close();
site.close();
