// The command must give the numbers that the page shows, for the link that the page copies.

import { spawnSync } from "node:child_process";
import { expect, expectClose, frozenLinks, test } from "./support/app.js";

const COMMAND = `${process.env.CARGO_TARGET_DIR ?? "target"}/debug/gtbr`;

function gtbr(link, command, input = "") {
  const args = [...command.split(" "), "--json", "--link", link];
  const { stdout, stderr, error } = spawnSync(COMMAND, args, { input, encoding: "utf8" });
  expect(error ?? stderr).toBe("");
  return JSON.parse(stdout);
}

const value = async (app, id) => Number(await app.id(id).getAttribute("data-value"));
const shows = (app, text) => expect(app.page.locator("main")).toContainText(text);
const grouped = (number, digits = 0) =>
  number.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });

/** What the page and the command both say, for each view. */
const COMPARISONS = {
  async calculator(app, link) {
    expectClose(await value(app, "utility-bits"), gtbr(link, "utility").utility_bits);
    await shows(app, grouped(gtbr(link, "pmf").entropy_bits, 4));
  },
  async watch(app, link) {
    const { utility_bits } = gtbr(link, "utility");
    expectClose(await value(app, "optimal-sender"), utility_bits);
    await shows(app, `${utility_bits.toFixed(2)} bits`);
  },
  recursion: (app, link) => shows(app, grouped(gtbr(link, "pmf").entropy_bits, 4)),
  async message(app, link, keys) {
    const { blocks, flow } = gtbr(link, "encode", keys.get("text"));
    await shows(app, `${blocks} blocks`);
    await expect(app.page.getByLabel("The flow as CSV")).toHaveValue(flow);
  },
  async optimize(app, link) {
    expectClose(await value(app, "optimal-bits"), gtbr(link, "optimize").optimal_bits);
  },
  async distortion(app, link, keys) {
    if (keys.get("video") === "ladder") {
      const { mean } = gtbr(link, "distortion examples/synthetic-ladder.csv");
      return expectClose(await value(app, "plan-mean"), mean);
    }
    const { mean, floor, hidden_bits } = gtbr(link, "distortion");
    expectClose(await value(app, "mean-distortion"), mean);
    expectClose(await value(app, "floor"), floor);
    if (hidden_bits) expectClose(await value(app, "hidden-bits"), hidden_bits);
  },
  async shaper(app, link, keys) {
    expectClose(await value(app, "leak"), gtbr(link, "leak").sizes_bits_per_second);
    if (keys.has("budget")) {
      const { best_padding } = gtbr(link, "leak --trace examples/synthetic-packets.csv");
      expect(await value(app, "best-padding")).toBe(best_padding.added_bytes);
    }
    if (!keys.has("slot")) await app.page.getByText("The paper's model of one packet").click();
    expectClose(await value(app, "lengths-only-bits"), gtbr(link, "shaper").lengths_only_bits);
  },
  async trace(app, link, keys) {
    if (keys.get("against") === "shaper") {
      const { least_burst_bytes } = gtbr(link, "check examples/synthetic-packets.csv");
      return expect(app.id("least-burst")).toHaveText(grouped(least_burst_bytes));
    }
    const { min_depth } = gtbr(link, "check examples/synthetic-video.csv");
    await expect(app.id("min-depth")).toHaveText(grouped(min_depth));
  },
};

for (const { link } of frozenLinks()) {
  const keys = new URLSearchParams(link.slice(1));
  test(`the command agrees with the page on ${link.slice(0, 200)}`, async ({ app, context }) => {
    await context.grantPermissions(["clipboard-read", "clipboard-write"]);
    // The command has no view of a lesson or a curve, but it can answer for the link's regulator.
    if (!Object.hasOwn(COMPARISONS, keys.get("view"))) keys.delete("view");
    keys.delete("mode");
    await app.page.goto(`${app.site.url}#${keys}`);
    await app.button("Copy link").click();
    await expect(app.button("Copied")).toBeVisible();
    const copied = await app.page.evaluate(() => navigator.clipboard.readText());
    await app.settle();
    await COMPARISONS[keys.get("view") ?? "calculator"](app, copied, keys);
  });
}
