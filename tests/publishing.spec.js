import { execFileSync } from "node:child_process";
import {
  appendFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { expect, test } from "./support/app.js";

test.use({ serviceWorkers: "allow" });

const untilKept = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);
const releaseIn = (root) => readdirSync(root).find((name) => name.startsWith("app-"));

test("the site works offline after the first visit", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  await untilKept(page);
  app.site.close();
  await page.goto("about:blank");
  await app.open("n=4&r=3&b=6&view=optimize");
  expect((await app.traces("optimal-increments"))[1].y).toEqual([6, 3, 3, 0]);
});

test("a new release shares no file with the old one", async ({ app, page }, info) => {
  await app.open("n=4&r=3&b=6");
  await untilKept(page);

  const [next, old] = [info.outputPath("next"), releaseIn("dist")];
  cpSync("dist", next, { recursive: true });
  renameSync(`${next}/${old}`, `${next}/app`);
  writeFileSync(
    `${next}/index.html`,
    readFileSync("dist/index.html", "utf8").replaceAll(old, "app"),
  );
  appendFileSync(`${next}/app/core_worker.js`, "\n// changed\n");
  execFileSync("node", ["scripts/package-site.js"], {
    env: { ...process.env, TRUNK_STAGING_DIR: next },
  });
  expect(releaseIn(next)).not.toBe(old);
  app.site.root = next;

  // The open tab can still start its own release's worker, though the server has lost it.
  await app.number("Bucket depth").fill("100000");
  await app.number("Slots").fill("100000");
  await expect(page.getByRole("progressbar")).toBeVisible();
  await app.open("r=6,3,3,0&b=6x3");
  await app.expectBits("20.9172");

  const requested = [];
  page.on("request", (request) => requested.push(request.url()));
  await page.reload();
  await app.settle();
  expect(page.workers()[0].url()).toContain(releaseIn(next));
  expect(requested.filter((url) => url.includes(old))).toEqual([]);
});

test("the site has the licences of what it bundles", async ({ app, request }) => {
  const notices = await (await request.get(`${app.site.url}notices.txt`)).text();
  for (const name of ["plotly.js", "@plotly/d3", "leptos", "plotly", "num-bigint", "pcap-parser"]) {
    expect(notices).toMatch(new RegExp(`^${name} \\d`, "m"));
  }
  expect(notices).toMatch(/Copyright .* Plotly/);
  expect(notices).not.toMatch(/^(proptest|clap) /m);
});

test("a browser that is too old is told so, and may try anyway", async ({ app, page }) => {
  // As in a browser that drops the rules that it does not know.
  await page.addInitScript(() => delete CSSGroupingRule.prototype.cssRules);
  await page.addInitScript(() => delete CSSStyleRule.prototype.cssRules);
  await app.open("n=4&r=3&b=6");
  await expect(app.alert()).toContainText("too old for this page");
  await expect(page.getByText("Loading…")).toBeHidden();
  await app.button("Try it anyway").click();
  await app.expectBits("20.0355");
});

const bytesSent = ({ site }) => site.sent.reduce((total, { bytes }) => total + bytes, 0);

test("the headline comes after at most 500 kB, without plotly.js", async ({ app, context }) => {
  await context.route(/plotly|plotter|service-worker/, () => {});
  await app.open("n=4&r=3&b=6");
  await app.expectBits("20.0355");
  expect(bytesSent(app)).toBeLessThanOrEqual(500_000);
});

// Apart from the test above, as a route switches the browser's cache off.
test("the whole first visit takes at most 1,300 kB", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  await app.settle();
  await untilKept(page);
  expect(bytesSent(app)).toBeLessThanOrEqual(1_300_000);
});
