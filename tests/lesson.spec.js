import { readFileSync } from "node:fs";
import { expectAccessible } from "./support/access.js";
import { expect, test } from "./support/app.js";

const FILE = readFileSync("crates/engine/tests/frozen/lesson-v1.txt", "utf8");
const LESSON = `view=lesson&lesson=${encodeURIComponent(FILE)}`;
const MARKUP = '<img src=x onerror="alert(1)"> & <b>step: 2</b>';

const outline = (page) => page.locator(".outline button");
const heading = (page) => page.locator(".story h2");

test("a teacher builds a lesson from views, and a student plays its link", async ({
  app,
  page,
}) => {
  await app.open("n=4&r=3&b=6");
  await app.button("Share").click();
  await app.button("Add this view as a step").click();
  await app.text("Title").fill("");
  await app.text("Title").pressSequentially("An even share");
  await app.text("A few sentences").fill(`${MARKUP}\nstep: not a step`);

  await app.link("Choose a view to add").click();
  await app.number("Bucket depth").fill("0");
  await app.button("Add this view as a step").click();
  await app.text("Title").fill("No bucket");
  await app.text("Question").fill("More or less?");
  await app.text("Choice 1").fill("More");
  await app.text("Choice 2").fill("Less");
  await page.getByLabel("Choice 2 is right").check();
  await app.text("Explanation").fill("Nothing can be saved.");
  await expect(outline(page)).toHaveText(["1. An even share", "2. No bucket"]);
  await expectAccessible(page);

  await app.button("Share").click();
  const link = await app.text("Link").inputValue();
  await page.goto("about:blank");
  await page.goto(link);
  await expect(page.locator(".story")).toContainText(`${MARKUP} step: not a step`);
  await expect(page.locator("main img")).toHaveCount(0);
  await app.expectBits("20.0355");
  await app.link("Next step →").click();
  await expect(heading(page)).toHaveText("Step 2 of 2 No bucket");
  await expect(app.id("utility-bits")).toHaveCount(0);
  await app.button("More").click();
  await expect(app.id("answer")).toHaveText("The answer is “Less”. Nothing can be saved.");
  await app.expectBits((4 * Math.log2(15)).toFixed(4));
});

test("steps move, change their view and go, and Back undoes it", async ({ app, page }) => {
  await app.open(LESSON);
  await app.link("Edit this lesson").click();
  await app.button("Move down").press("Enter");
  await page.keyboard.press("Enter");
  await expect(outline(page)).toHaveText(["1. Early tokens", "2. A poll", "3. An even share"]);
  await app.button("2. A poll").click();
  await app.button("Remove").click();
  await expect(outline(page)).toHaveText(["1. Early tokens", "2. An even share"]);
  await page.goBack();
  await expect(outline(page)).toHaveCount(3);

  await app.button("3. An even share").click();
  await app.link("Change its view").click();
  await app.number("Slots").fill("1");
  await app.button("Use it for step 3").click();
  await app.link("Play the lesson").click();
  await app.expectBits(Math.log2(15).toFixed(4));
});

test("a copy of the tour travels as a file", async ({ app, page }) => {
  await app.open("view=lesson");
  await expectAccessible(page);
  await app.button("Start from a copy of the tour").click();
  await app.text("Title").fill("Mein Eimer 🪣");
  await app.button("Share").click();
  await expect(app.alert()).toContainText("A lesson can also travel as a file");
  await app.button("Close").click();
  const file = await app.saved("Save as a file");

  await app.open("view=lesson");
  await app.upload("lesson.txt", file);
  await expect(heading(page)).toHaveText("Step 1 of 6 Mein Eimer 🪣");
  await app.link("2 Lengths").click();
  await app.button("More than 8").click();
  await expect(page.locator(".listing li")).toHaveCount(13);
});

test("what is too large or not a lesson is refused, and nothing is lost", async ({ app, page }) => {
  await app.open(`${LESSON}&edit=1`);
  for (const [file, cause] of [
    ["time,size\n0,100\n", "This is not a lesson"],
    ["x".repeat(3_000_000), "3,000,000, and the limit is 50,000"],
  ]) {
    await app.upload("other.txt", file);
    await expect(app.alert()).toContainText(cause);
  }
  const long = "x".repeat(50_000);
  await app.text("A few sentences").fill(long);
  await expect(app.alert()).toContainText("This change is not saved");
  await expect(app.text("A few sentences")).toHaveValue(long);
  expect(app.keys().lesson).toBe(FILE);

  await app.open(`view=lesson&lesson=${encodeURIComponent(FILE.replace("right: 2", "right: 7"))}`);
  await expect(app.alert()).toContainText("Line 17 of the lesson");
  await app.text("Correct it here").fill(FILE);
  await expect(heading(page)).toContainText("An even share");
});

test("a step's view is live, and leads out of the lesson and back", async ({ app, page }) => {
  await app.open(LESSON);
  await app.number("Slots").fill("1");
  await app.expectBits(Math.log2(15).toFixed(4));
  await app.settle();
  await expectAccessible(page);
  await app.link("Explore it yourself").click();
  await app.expectKeys({ n: "1", lesson: FILE });
  await app.button("Share").click();
  await expect(app.text("Link")).toHaveValue(`${app.site.url}#v=1&n=1&r=3&b=6&k=0`);
  await app.button("Close").click();
  await app.link("Learn").click();
  await app.link("Your lesson").click();
  await app.expectBits("20.0355");

  await page.getByRole("link", { name: /Take the tour/ }).click();
  await app.expectKeys({ view: "tour" });
  await expect(heading(page)).toHaveText(/^Step 1 of 6/);
});

test("no link gives a vote away, though a stored one still opens with it", async ({
  app,
  page,
}) => {
  await app.open("view=tour&step=2");
  await app.button("More than 8").click();
  await expect(app.id("answer")).toContainText("Yes.");
  await page.reload();
  await expect(app.id("answer")).toHaveText("");

  await app.open("view=tour&step=2&guess=1");
  await expect(app.id("answer")).toContainText("The answer is “More than 8”");
  await app.button("Share").click();
  await expect(app.text("Link")).toHaveValue(/&view=tour&step=2$/);
});

test.describe("on a projector", () => {
  test.use({ viewport: { width: 1280, height: 720 } });

  test("a clicker shows each answer and then the next step, all on the screen", async ({
    app,
    page,
  }) => {
    await app.open("view=tour&mode=present");
    await expect(page.locator(".bucket")).toBeInViewport({ ratio: 1 });
    await expectAccessible(page);
    const keys = ["PageDown", "ArrowRight", "ArrowDown"];
    for (let step = 1; step <= 6; step++) {
      await expect(heading(page)).toContainText(`Step ${step} of 6`);
      await expect(app.id("answer")).toHaveText("");
      await page.keyboard.press(keys[step % 3]);
      await expect(app.id("answer")).toContainText("The answer is");
      await app.settle();
      if (step === 1) await expect(app.button("Pause")).toBeVisible();
      const size = await page.locator("html").evaluate((it) => [it.scrollWidth, it.scrollHeight]);
      expect(size, `step ${step}`).toEqual([1280, 720]);
      await page.keyboard.press(keys[step % 3]);
    }
    await page.keyboard.press("PageUp");
    await expect(app.id("answer")).toHaveText("");
    await page.keyboard.press("ArrowLeft");
    await app.expectKeys({ step: "5" });
  });

  test("a comparison has both of its plots whole", async ({ app, page }) => {
    await app.open("r=6,3,3,0&b=6x3&pn=4&pr=3&pb=6&mode=present");
    await app.settle();
    for (const plot of [0, 1]) {
      await expect(page.locator(".canvas").nth(plot)).toBeInViewport({ ratio: 1 });
    }
  });

  test("the navigation is one row", async ({ app, page }) => {
    await app.open("view=watch&mode=present");
    await app.settle();
    const middles = [];
    for (const control of await page.locator(".top :is(a, button):visible").all()) {
      await expect(control).toBeInViewport({ ratio: 0.99 });
      const { y, height } = await control.boundingBox();
      middles.push(y + height / 2);
    }
    expect(Math.max(...middles) - Math.min(...middles)).toBeLessThan(4);
  });

  test("a slider keeps its arrows, but not the clicker's page keys", async ({ app, page }) => {
    await app.open(`${LESSON}&mode=present`);
    await app.slider("Bucket depth").press("ArrowRight");
    await expect(app.number("Bucket depth")).toHaveValue("7");
    await page.keyboard.press("PageDown");
    await expect(heading(page)).toContainText("Early tokens");
  });
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true });

  test("a lesson is played by touch, each step from its top", async ({ app, page }) => {
    await app.open(LESSON);
    await app.link("Next step →").tap();
    await app.button("Yes, about 4% more").tap();
    await expect(app.id("answer")).toContainText("Yes.");
    await app.settle();
    await expectAccessible(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
    await app.link("Next step →").tap();
    await expect(heading(page)).toBeInViewport();
    await app.button("Any").tap();
    await expect(page.locator(".listing li")).toHaveCount(13);
  });
});
