import { expect, expectClose, test } from "./support/app.js";

const PMF = "Optimal pmf in the selected state";
const MARKUP = '=<img src=x onerror="alert(1)"><b>$\\input{x}';

test("a plot saves as CSV, SVG and PNG, and results as LaTeX", async ({ app }) => {
  await app.open("n=1&r=1");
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
  await app.open("n=4&r=3&b=6");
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
  await expect(page.getByRole("columnheader", { name: "1: =<b>x</b>" })).toBeVisible();
  await expect(page.locator("main img")).toHaveCount(0);
  await app.settle();
  for (const button of await page.getByRole("button", { name: "Save as CSV" }).all()) {
    const csv = String(await app.saved(await button.getAttribute("aria-label")));
    expect(csv).not.toMatch(/(^\ufeff?|,)"?([=+@]|-(?!\d))/m);
  }
});

test("the QR code follows the link, until that is too long", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  await app.button("Share").click();
  await expect(page.getByRole("img", { name: "QR code" })).toBeVisible();
  await app.text("Title").fill("long ".repeat(600));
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

test("a projector gets larger type, and paper gets no controls", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6");
  const height = async () => (await app.id("utility-bits").boundingBox()).height;
  const usual = await height();
  await app.button("Share").click();
  await app.button("Projector mode").click();
  await expect.poll(height).toBeGreaterThan(1.25 * usual);
  await expect(page.getByRole("button", { name: "Save as" })).toHaveCount(0);
  await app.button("Leave projector mode").click();

  await page.emulateMedia({ media: "print" });
  await expect(page.getByRole("button", { name: /Save as|Share/ })).toHaveCount(0);
  await expect(page.getByText(page.url())).toBeVisible();
});
