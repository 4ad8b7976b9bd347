import { execFileSync, spawnSync } from "node:child_process";
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { expect, test } from "./support/app.js";
import { bytesToFirstPlot } from "./support/download.js";

test.use({ serviceWorkers: "allow" });

const untilKept = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);
const releaseIn = (root) => readdirSync(root).find((name) => name.startsWith("app-"));

/** Has `site` serve a release with other files in place of the built one, and gives its folder. */
function deployAnother(site) {
  const [next, old] = [test.info().outputPath("next"), releaseIn("dist")];
  cpSync("dist", next, { recursive: true });
  renameSync(`${next}/${old}`, `${next}/app`);
  const page = readFileSync("dist/index.html", "utf8");
  writeFileSync(`${next}/index.html`, page.replaceAll(old, "app"));
  appendFileSync(`${next}/app/worker.js`, "\n// changed\n");
  execFileSync("node", ["scripts/package-site.js"], {
    env: { ...process.env, TRUNK_STAGING_DIR: next },
  });
  site.root = next;
  return next;
}

test("the site works offline after the first visit", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  await untilKept(page);
  app.site.close();
  await page.goto("about:blank");
  await app.open("n=4&r=3&b=6&view=optimize");
  expect((await app.traces("optimal-increments"))[1].y).toEqual([6, 3, 3, 0]);
});

test("a new release shares no file with the old one", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  await untilKept(page);

  const [next, old] = [deployAnother(app.site), releaseIn("dist")];
  expect(releaseIn(next)).not.toBe(old);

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

test("while the server answers 503, a reload gets the offline copy", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  await untilKept(page);
  app.site.fault = 503;
  await page.reload();
  await app.expectBits("20.0355");
});

test.describe("with no service worker", () => {
  test.use({ serviceWorkers: "block", allowedErrors: /Failed to (load|fetch)/ });

  test("a tab whose release is gone reloads into the new one", async ({ app, page }) => {
    await app.open("n=4&r=3&b=6&view=recursion");
    await app.settle();
    // The first worker, which the calculator needs, has not been started.
    const next = deployAnother(app.site);
    await app.number("Bucket depth").fill("9");
    await app.link("Calculator").click();
    await expect(app.alert()).toContainText("A new version of this page");
    await app.button("Reload").first().click();
    await app.expectBits("20.1013");
    expect(page.workers()[0].url()).toContain(releaseIn(next));
  });

  test.describe("before the later views are fetched", () => {
    // The loader tries to compile the server's empty answer.
    test.use({ allowedErrors: /Failed to (load|fetch)|BufferSource/ });

    test("a tab whose release is gone reloads too", async ({ app }) => {
      await app.open("n=4&r=3&b=6");
      await app.settle();
      deployAnother(app.site);
      await app.link("Optimize").click();
      await expect(app.alert()).toContainText("A new version of this page");
      await app.button("Reload").click();
      expect((await app.traces("optimal-increments"))[1].y).toEqual([6, 3, 3, 0]);
    });
  });

  test("a server need not know WebAssembly's media type", async ({ app, context }) => {
    await context.route("**/*.wasm", async (route) => {
      await route.fulfill({ response: await route.fetch(), contentType: "text/plain" });
    });
    await app.open("n=4&r=3&b=6&view=optimize");
    expect((await app.traces("optimal-increments"))[1].y).toEqual([6, 3, 3, 0]);
  });

  test("the calculator and the classroom fetch no later view", async ({ app }) => {
    const hasFetched = () => app.site.sent.some(({ name }) => name.endsWith("split_views.wasm"));
    for (const view of "calculator tour watch recursion message challenge lesson".split(" ")) {
      await app.open(`n=4&r=3&b=6&view=${view}`);
      await app.settle();
    }
    expect(hasFetched()).toBe(false);
    await app.link("Optimize").click();
    await expect.poll(hasFetched).toBe(true);
  });
});

test("the bundler stops at a patch that plotly.js no longer matches", () => {
  const cwd = test.info().outputPath();
  const mock = {
    LICENSE: "",
    "package.json": "{}",
    "lib/core.js": 'module.exports = require("../src/components/shapes/index.js");',
    "lib/bar.js": "module.exports = {};",
    "lib/heatmap.js": "module.exports = {};",
    "src/components/shapes/index.js": "",
  };
  for (const [name, source] of Object.entries(mock)) {
    const path = `${cwd}/node_modules/plotly.js/${name}`;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, source);
  }
  const { status, stderr } = spawnSync("node", [resolve("scripts/bundle-plotly.js")], { cwd });
  expect(status).toBe(1);
  const [unmatched] = String(stderr).match(/^Error: These patches match nothing.*/m);
  expect(unmatched).toContain("components/sliders");
  expect(unmatched).not.toContain("components/shapes");
  expect(existsSync(`${cwd}/target/plotly.min.js`)).toBe(false);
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

test("the headline does not wait for plotly.js", async ({ app, context }) => {
  await context.route(/plotly/, () => {});
  await app.open("n=4&r=3&b=6");
  await app.expectBits("20.0355");
});

test("the first plot comes after at most 950 kB", async ({ app, page }) => {
  expect(await bytesToFirstPlot(page, app.site)).toBeLessThanOrEqual(950_000);
});

test("the second worker waits for the first plot", async ({ app, page, context }) => {
  await context.route(/plotly/, () => {});
  await app.open("n=4&r=3&b=6");
  await app.expectBits("20.0355");
  await expect(page.locator(".plot:not(.empty)")).not.toHaveCount(0);
  expect(page.workers()).toHaveLength(1);
});

test("the whole first visit takes at most 1,700 kB", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  await app.settle();
  await untilKept(page);
  expect(bytesSent(app)).toBeLessThanOrEqual(1_700_000);
});
