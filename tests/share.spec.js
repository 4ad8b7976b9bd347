import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expectAccessible } from "./support/access.js";
import { expect, expectClose, test } from "./support/app.js";

const PMF = "Optimal pmf in the selected state";
const MARKUP = '=<img src=x onerror="alert(1)"><b>$\\input{x}';

test("a plot saves as CSV, SVG and PNG, and results as LaTeX", async ({ app }) => {
  await app.open("n=1&r=1&more=1");
  await app.settle();
  const rows = String(await app.saved(`Save as CSV: ${PMF}`))
    .trim()
    .split("\n");
  expect(rows).toHaveLength(3);
  expectClose(rows[2].split(",")[1], 2 / 3);
  expect(String(await app.saved(`Save as SVG: ${PMF}`))).toMatch(
    /^<svg(?=.*Length ℓ)(?=.*n=1&amp;r=1)/s,
  );
  expect(String((await app.saved(`Save as PNG: ${PMF}`)).subarray(1, 4))).toBe("PNG");
  expect(String(await app.saved("Save as LaTeX: Information utility"))).toContain(
    "& 1.584963 \\\\",
  );
});

test("markup in a title stays text in the page, SVG and LaTeX", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6&more=1");
  await app.button("Share").click();
  await app.text("Title").fill(MARKUP);
  await app.button("Close").click();
  await app.expectKeys({ title: MARKUP });
  await expect(page.locator(".link-title")).toHaveText(MARKUP);

  const svg = String(await app.saved(`Save as SVG: ${PMF}`));
  const title = await page.evaluate((svg) => {
    const image = new DOMParser().parseFromString(svg, "image/svg+xml");
    const title = image.querySelector(".annotation:last-child text");
    return [title.textContent, title.querySelectorAll(":not(tspan.line)").length];
  }, svg);
  expect(title).toEqual([`${MARKUP}: ${PMF}`, 0]);
  const latex = String(await app.saved("Save as LaTeX: Information utility"));
  expect(latex).toContain("\\$\\textbackslash{}input\\{x\\}");
});

test("markup in a file's name and header stays text, and starts no formula", async ({
  app,
  page,
}) => {
  await app.open("view=trace");
  await app.upload(MARKUP, "=<b>x</b>,size\n<img src=x>,900\n@b,100\n");
  await expect(app.id("min-depth")).toHaveText("400");
  await expect(app.id("file-name")).toHaveText(MARKUP);
  await page.getByText("The file's rows and columns").click();
  await expect(page.getByRole("columnheader", { name: "1: =<b>x</b>" })).toBeVisible();
  await expect(page.locator("main img")).toHaveCount(0);
  await app.settle();
  const buttons = page.getByRole("button", { name: "Save as CSV", includeHidden: true });
  await expect(buttons).not.toHaveCount(0);
  for (const button of await buttons.all()) {
    const csv = String(await app.saved(await button.getAttribute("aria-label")));
    expect(csv).not.toMatch(/(^\ufeff?|,)"?([=+@]|-(?!\d))/m);
  }
});

test("the QR code follows the link, until that is too long", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  await app.button("Share").click();
  await expect(page.getByRole("img", { name: "QR code" })).toBeVisible();
  const noise = createHash("shake256", { outputLength: 3000 }).digest("hex");
  await app.text("Title").fill(noise);
  await expect(app.alert()).toContainText("too long for a QR code");
});

test("the iframe snippet shows the scenario without the navigation", async ({ app, page }) => {
  await app.open("r=6,3,3,0&b=6x3");
  await app.button("Share").click();
  const snippet = await app.text("Embed in a page").inputValue();
  await page.evaluate((snippet) => document.body.insertAdjacentHTML("afterend", snippet), snippet);
  const embedded = page.frameLocator("iframe");
  await expect(embedded.getByTestId("utility-bits")).toHaveText("20.9172");
  await expect(embedded.getByRole("navigation")).toHaveCount(0);
});

test("an embedded page leaves its host's Back button alone", async ({ app, page }) => {
  await app.open("n=1&r=1");
  await app.open("n=4&r=3&b=6");
  const frame = `<iframe src="${app.site.url}?framed#v=1&view=tour&mode=embed" height="700"></iframe>`;
  await page.evaluate((frame) => document.body.insertAdjacentHTML("afterend", frame), frame);
  const embedded = page.frameLocator("iframe");
  await embedded.getByRole("link", { name: "Next step" }).click();
  await expect(embedded.getByText("Step 2 of")).toBeVisible();
  await page.evaluate(() => history.back());
  await app.expectKeys({ n: "1" });
});

test("a table's files hold the whole address", async ({ app }) => {
  await app.open("n=4&r=3&b=6");
  await app.settle();
  const address = `${app.site.url}#v=1&n=4&r=3&b=6`;
  for (const format of ["CSV", "LaTeX"]) {
    expect(String(await app.saved(`Save as ${format}: Information utility`))).toContain(address);
  }
});

/** Opens the built site as if `origin` served it. No request leaves the browser. */
async function openAt(page, origin) {
  await page.route(`${origin}/**`, (route) => {
    const { pathname } = new URL(route.request().url());
    return route.fulfill({ path: `dist${pathname === "/" ? "/index.html" : pathname}` });
  });
  await page.goto(`${origin}/#v=1&n=4&r=3&b=6`);
}

test("Share warns that nobody else can open a loopback address", async ({ app }) => {
  await app.open();
  await app.button("Share").click();
  await expect(app.id("reach")).toContainText("only on this computer");
});

test("links are copied on plain http, from the header and the dialog", async ({ page }) => {
  await openAt(page, "http://laptop.local");
  expect(await page.evaluate(() => navigator.clipboard)).toBeUndefined();
  const field = page.getByRole("textbox", { name: "Title" });
  await page.getByRole("button", { name: "Copy link" }).click();
  await page.getByRole("button", { name: "Share", exact: true }).click();
  await expect(page.getByTestId("reach")).toContainText("only on this network");
  await field.press("ControlOrMeta+v");
  await expect(field).toHaveValue("http://laptop.local/#v=1&n=4&r=3&b=6");

  await page.getByRole("button", { name: "Copy the HTML" }).click();
  await field.clear();
  await field.press("ControlOrMeta+v");
  await expect(field).toHaveValue(/^<iframe/);
});

test("Cite gives the paper, the version of CITATION.cff, the inputs and the link", async ({
  page,
}) => {
  await openAt(page, "https://gtbr.example");
  await page.getByRole("button", { name: "Cite" }).click();
  const bibtex = await page.getByRole("textbox", { name: "BibTeX" }).inputValue();
  const [, version] = readFileSync("CITATION.cff", "utf8").match(/^version: (.*)$/m);
  for (const part of [
    "{cs/0603083}",
    `version ${version}.`,
    "$N$ = 4; $r$ = 3; $B$ = 6",
    "{https://gtbr.example/#v=1&n=4&r=3&b=6}",
  ]) {
    expect(bibtex).toContain(part);
  }
  await expectAccessible(page);
});

test("a projector gets larger type, and paper gets no controls", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  const height = async () => (await app.id("utility-bits").boundingBox()).height;
  const usual = await height();
  await app.button("Share").click();
  await app.button("Projector mode").click();
  await expect.poll(height).toBeGreaterThan(1.25 * usual);
  await expect(page.locator(".export:visible")).toHaveCount(0);
  await app.button("Leave projector mode").click();

  await page.emulateMedia({ media: "print" });
  await expect(page.locator(".export:visible").or(app.button("Share"))).toHaveCount(0);
  await expect(page.getByText(page.url())).toBeVisible();
});
