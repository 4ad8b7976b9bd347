// The `app` fixture: the built site in a page, which must end without an error or a foreign request.

import { readdirSync, readFileSync } from "node:fs";
import { test as base, expect } from "@playwright/test";
import { serve } from "./server.js";

export class App {
  errors = [];

  constructor(page, site) {
    const browser = page.context().browser();
    const firefox = browser.browserType().name() === "firefox" && parseInt(browser.version());
    Object.assign(this, { page, site, firefox });
    page.on("pageerror", (error) => this.errors.push(error.message));
    page.on("console", (line) => line.type() === "error" && this.errors.push(line.text()));
  }

  open = (keys = "") => this.page.goto(`${this.site.url}#v=1&${keys}`);
  keys = () => Object.fromEntries(new URLSearchParams(new URL(this.page.url()).hash.slice(1)));
  id = (name) => this.page.getByTestId(name);
  button = (name) => this.page.getByRole("button", { name, exact: true });
  link = (name) => this.page.getByRole("link", { name, exact: true });
  text = (name) => this.page.getByRole("textbox", { name });
  slider = (name) => this.page.getByRole("slider", { name });
  alert = () => this.page.getByRole("alert").first();

  expectBits = (bits) => expect(this.id("utility-bits")).toHaveText(bits);
  expectKeys = (keys) => expect.poll(this.keys).toMatchObject(keys);

  number(name) {
    const field = this.page.getByRole("spinbutton", { name });
    const fill = field.fill.bind(field);
    // In Firefox, `fill` adds to what a number field holds.
    if (this.firefox) field.fill = (text) => fill("").then(() => fill(text));
    return field;
  }

  /** Waits until every result belongs to the inputs, and every plot is drawn. */
  async settle() {
    const isBusy = () =>
      new Promise((resolve) => {
        const look = () => document.querySelector("#splash, [data-stale], [aria-busy], .progress");
        const before = look();
        setTimeout(() => resolve(Boolean(before ?? look())), 60);
      });
    await expect.poll(() => this.page.evaluate(isBusy), { intervals: [20] }).toBe(false);
  }

  /** What plotly.js was given for a plot, but for the labels of its lines. */
  async traces(plot) {
    await this.settle();
    return this.id(plot)
      .locator(".canvas")
      .evaluate(({ data }) =>
        data.filter(({ mode }) => mode !== "text").map(({ name, x, y, z }) => ({ name, x, y, z })),
      );
  }

  /** Clicks a plot at the coordinates of its axes. */
  async pick(plot, x, y) {
    await this.settle();
    const canvas = this.id(plot).locator(".canvas");
    await canvas.scrollIntoViewIfNeeded();
    const { x: left, y: top } = await canvas.boundingBox();
    const [across, down] = await canvas.evaluate(
      ({ _fullLayout: { xaxis, yaxis } }, [x, y]) => [
        xaxis._offset + xaxis.l2p(x),
        yaxis._offset + yaxis.l2p(y),
      ],
      [x, y],
    );
    // In one move, as plotly.js throttles hovering and a click takes the point last hovered.
    await this.page.mouse.move(left + across, top + down);
    await expect(canvas.locator(".hovertext")).toHaveCount(1);
    await this.page.mouse.click(left + across, top + down);
  }

  /** Opens the export menu that holds the button `name`, if one does, and gives the button. */
  async exportEntry(name) {
    const button = this.page.getByRole("button", { name, exact: true, includeHidden: true });
    await button.waitFor({ state: "attached" });
    const menu = this.page.locator(".export:not([open])").filter({ has: button });
    // By keyboard, as another menu that is still open may cover this one.
    if (await menu.count()) await menu.locator("summary").press("Enter");
    return button;
  }

  /** The file that the button `name` saves. */
  async saved(name) {
    test.skip(this.firefox && this.firefox < 157, "This Firefox may not report its downloads.");
    const button = await this.exportEntry(name);
    const [download] = await Promise.all([this.page.waitForEvent("download"), button.click()]);
    return readFileSync(await download.path());
  }

  upload = (name, contents) =>
    this.page
      .locator("input[type=file]")
      .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(contents) });
}

export const test = base.extend({
  // For tests that cause a fault: the console errors that it brings.
  allowedErrors: [/$^/, { option: true }],
  app: async ({ page, context, allowedErrors, browserName, hasTouch }, use) => {
    test.skip(hasTouch && browserName === "firefox", "A driven tap makes no click in Firefox.");
    const app = new App(page, await serve());
    context.on("request", (request) => {
      const isOwn = request.url().startsWith(app.site.url) || /^(data|blob):/.test(request.url());
      if (!isOwn) app.errors.push(`foreign request: ${request.url()}`);
    });
    await use(app);
    app.site.close();
    expect(app.errors.filter((error) => !allowedErrors.test(error))).toEqual([]);
  },
});

export function expectClose(found, expected) {
  expect(Math.abs(found - expected)).toBeLessThanOrEqual(1e-9 + 1e-12 * Math.abs(expected));
}

export function readJson(path) {
  return JSON.parse(readFileSync(path, "utf8"));
}

/** Stored links must open in every later release: add to these files, and never change a line. */
export function frozenLinks() {
  const names = readdirSync("tests/frozen").filter((name) => /^links.*\.json$/.test(name));
  return names.flatMap((name) => readJson(`tests/frozen/${name}`));
}

export { expect };
