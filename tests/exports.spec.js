import { execFileSync } from "node:child_process";
import { expectAccessible } from "./support/access.js";
import { expect, test } from "./support/app.js";

const saveButtons = (page) => page.getByRole("button", { name: /^Save as \w+:/ });

for (const view of ["calculator", "optimize", "curves", "paper&n2=2", "message", "shaper"]) {
  test(`no card of view=${view} has more than one export control`, async ({ app, page }) => {
    await app.open(`n=4&r=3&b=6&view=${view}`);
    await app.settle();
    const menus = await page
      .locator(".card")
      .evaluateAll((cards) => cards.map((card) => card.querySelectorAll(".export").length));
    expect(Math.max(...menus)).toBe(1);
    await expect(saveButtons(page)).toHaveCount(0);
  });
}

test("no step of the tour has an export menu", async ({ app, page }) => {
  await app.open("view=tour");
  const steps = page.getByRole("navigation", { name: "Steps" }).getByRole("link");
  await steps.first().waitFor();
  for (const step of await steps.all()) {
    await step.click();
    await app.settle();
    const choices = page.getByRole("group", { name: "Your answer" }).getByRole("button");
    if (await choices.count()) await choices.first().click();
    await app.settle();
    await expect(page.locator(".export:visible")).toHaveCount(0);
  }
});

test("nor has a plot that a lesson shows as its picture", async ({ app, page }) => {
  const lesson = "lesson version: 1\nstep: A\nview: n=4&r=3&b=6&view=curves\nshow: saturation";
  await app.open(new URLSearchParams({ view: "lesson", lesson }));
  await expect(page.locator(".plot")).toBeVisible();
  await expect(page.locator(".export:visible")).toHaveCount(0);
});

test("the menu works by keyboard, and closes when its user turns away", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6&view=optimize");
  await app.settle();
  const menu = page.getByLabel("Export: Optimal increments");
  await menu.press("Enter");
  await expect(saveButtons(page)).toHaveText(["Save as CSV", "Save as SVG", "Save as PNG"]);
  await expectAccessible(page);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Escape");
  await expect(saveButtons(page)).toHaveCount(0);
  await expect(menu).toBeFocused();

  await menu.click();
  await page.getByLabel("Export: Optimal regulator").click();
  await expect(saveButtons(page)).toHaveText(["Save as CSV", "Save as LaTeX"]);
  await page.getByRole("heading", { name: "Optimal increments" }).click();
  await expect(saveButtons(page)).toHaveCount(0);

  await app.saved("Save as CSV: Optimal increments");
  await expect(saveButtons(page)).toHaveCount(0);
  await expect(menu).toBeFocused();
});

test("nothing is saved while a pin waits", async ({ app }) => {
  await app.open("n=4&r=3&b=6&pn=100000&pr=1250&pb=30000");
  await expect(app.button("Start")).toBeVisible();
  await app.expectBits("20.0355");
  for (const card of ["Information utility", "Entropy still to come"]) {
    await expect(await app.exportEntry(`Save as CSV: ${card}`)).toBeDisabled();
  }
  await app.button("Unpin").click();
  expect(String(await app.saved("Save as CSV: Information utility"))).toContain("20.035");
});

test("a saved flow opens again, after the wrong file", async ({ app }) => {
  await app.open("n=4&r=3&b=6&view=message&text=Grüße");
  await app.settle();
  await expect(app.button("Save the flow as sent")).toBeVisible();
  const flow = await app.saved("Save the flow as sent");
  await app.text("Your message").fill("Another");
  await expect(app.id("decoded")).toHaveText("Another");

  await app.upload("photo.png", [0x89, 0x50, 0xff, 0]);
  await expect(app.alert()).toContainText("A flow starts with the header");
  await app.upload("flow.csv", flow);
  await expect(app.id("decoded")).toHaveText("Grüße");
  await app.expectKeys({ text: "Another" });
  await app.page.reload();
  await expect(app.id("decoded")).toHaveText("Grüße");

  // PowerShell saves the command's output as UTF-16.
  for (const contents of [flow, Buffer.from(`\ufeff${flow}`, "utf16le")]) {
    await app.upload("flow.csv", contents);
    await expect(app.id("decoded")).toHaveText("Grüße");
    await expect(app.page.getByText("This decodes “flow.csv”")).toBeVisible();
    await app.button("Back to the flow as sent").click();
    await expect(app.id("decoded")).toHaveText("Another");
  }
});

const gtbr = (line) => String(execFileSync("target/debug/gtbr", line.split(" ")));

/** The page and the command agree on every cell, but for the last digits of a number. */
function expectSameTable(saved, printed) {
  const [found, expected] = [saved, printed].map((csv) => String(csv).split(/[,\n]/));
  const differs = (cell, index) => cell !== found[index] && !(Math.abs(cell - found[index]) < 1e-7);
  expect(found).toHaveLength(expected.length);
  expect(expected.filter(differs)).toEqual([]);
}

test("the page saves the table of gtbr pmf --all", async ({ app }) => {
  await app.open("n=16&r=4&b=16");
  await app.settle();
  const saved = await app.saved("Save the pmf of every state as CSV");
  expectSameTable(saved, gtbr("pmf --all --slots 16 --rate 4 --depth 16"));

  await app.number("Bucket depth").fill("3000");
  await app.number("Token rate").fill("3000");
  await (await app.exportEntry("Save the pmf of every state as CSV")).click();
  await expect(app.alert()).toContainText("gtbr pmf --all");
});

test("the Paper view saves its cases as gtbr sweep does", async ({ app }) => {
  await app.open("view=paper");
  await expect(app.id("coverage")).toContainText("250 of 250");
  const all = await app.saved("Save every combination of N, r and B as CSV");
  expectSameTable(all, gtbr("sweep --slots 2..6 --rate 1..5 --depth 2..25 --optimize"));

  const [header, ...rows] = String(all).trim().split("\n");
  const isSpokenOf = ([, rate, depth]) => 2 * rate <= depth && depth <= 5 * rate;
  const checked = rows.filter((row) => isSpokenOf(row.split(",").map(Number)));
  expect(checked).toHaveLength(250);
  const saved = await app.saved("Save each case checked as CSV");
  expectSameTable(saved, `${[header, ...checked].join("\n")}\n`);
});
