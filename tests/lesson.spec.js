import { readFileSync } from "node:fs";
import { expectAccessible } from "./support/access.js";
import { expect, test } from "./support/app.js";

const FILE = readFileSync("crates/engine/tests/frozen/lesson-v1.txt", "utf8");
const LESSON = `view=lesson&lesson=${encodeURIComponent(FILE)}`;
const MARKUP = '<img src=x onerror="alert(1)"> & <b>step: 2</b>';

const TOUR = readFileSync("crates/engine/src/lesson/tour.txt", "utf8")
  .split(/^step: /m)
  .slice(1);
const lesson = (text) => `view=lesson&lesson=${encodeURIComponent(`lesson version: 1\n${text}`)}`;
const CHALLENGE = lesson("step: Try it\nview: #v=1&n=4&r=3&b=6&view=challenge\nstep: The end");

const outline = (page) => page.locator(".outline button");
const heading = (page) => page.locator(".story h2");

async function sharedLink(app) {
  await app.button("Share").click();
  const link = await app.text("Link").inputValue();
  await app.button("Close").click();
  return link;
}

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

  const link = await sharedLink(app);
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
  await app.link("3 Even").click();
  await app.expectBits(Math.log2(15).toFixed(4));
});

test("Remove takes one step at a double click, and Play starts at the first", async ({
  app,
  page,
}) => {
  await app.open(`${LESSON}&edit=1&at=2`);
  await app.button("Remove").dblclick();
  await expect(outline(page)).toHaveText(["1. An even share", "2. A poll"]);
  await app.button("Add a step of text").click();
  await app.button("Remove").click();
  await app.expectKeys({ at: "2" });
  await app.link("Play the lesson").click();
  await expect(heading(page)).toHaveText("Step 1 of 2 An even share");

  await app.link("Next step →").click();
  await page.goto(await sharedLink(app));
  await expect(heading(page)).toContainText("Step 1 of 2");
});

test("a reload just after typing keeps the sentence", async ({ app, page }) => {
  await app.open(`${LESSON}&edit=1`);
  const reloaded = page.waitForEvent("load");
  await app.text("A few sentences").evaluate((field) => {
    field.value = "The last words.";
    field.dispatchEvent(new Event("input", { bubbles: true }));
    location.reload();
  });
  await reloaded;
  await expect(app.text("A few sentences")).toHaveValue("The last words.");
});

test("a view that is chosen for a step replaces the step's picture", async ({ app, page }) => {
  await app.open(`${LESSON}&edit=1&at=3`);
  const shows = page.getByRole("combobox", { name: "It shows" }).locator(":checked");
  await expect(shows).toHaveText("A list of all flows");
  await app.link("Change its view").click();
  await app.button("Use it for step 3").click();
  await expect(shows).toHaveText("The whole view: The recursion");
});

test("votes and work outlast a reload, Back, another step and another view", async ({
  app,
  page,
}) => {
  await app.open(CHALLENGE);
  await app.button("Share evenly").click();
  const expectKept = () => expect(app.id("own-bits")).toHaveText(/^20\.0/);
  await expectKept();
  await page.reload();
  await expectKept();
  await app.link("Next step →").click();
  await page.goBack();
  await expectKept();
  await app.link("Calculator").click();
  await app.link("Learn").click();
  await app.link("Your lesson").click();
  await expectKept();
  await app.button("Reset").click();
  await expect(app.id("r-left")).toHaveText("12 left");

  for (const keys of [`${LESSON}&at=2`, "view=tour&step=2"]) {
    await app.open(keys);
    const [address, choice] = [page.url(), page.locator(".options button").first()];
    await choice.click();
    await page.reload();
    await expect(choice).toHaveAttribute("aria-pressed", "true");
    expect(page.url()).toBe(address);
    await app.button("Clear my answers").click();
    await expect(app.id("answer")).toHaveText("");
  }
});

test("a teacher who has solved a challenge hands it out unsolved", async ({
  app,
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.open("n=4&r=3&b=6&view=challenge&myr=6,3,3,0&myb=6x3");
  const unsolved = `${app.site.url}#v=1&n=4&r=3&b=6&view=challenge`;
  await app.button("Copy link").click();
  await expect(app.button("Copied")).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(unsolved);
  await app.button("Share").click();
  await expect(app.text("Link")).toHaveValue(unsolved);
  await expect(app.text("Embed in a page")).not.toHaveValue(/myr|myb/);
  await app.button("Add this view as a step").click();
  await app.link("Play the lesson").click();
  await expect(app.id("r-left")).toHaveText("12 left");
});

test("an embedded lesson has a way back from Explore it yourself", async ({ app, page }) => {
  await app.open(`${LESSON}&at=2&mode=embed`);
  await app.button("No").click();
  await app.link("Explore it yourself").click();
  await app.link("← Back to the lesson").click();
  await expect(app.id("answer")).toContainText("20.92 bits");
  await expect(page.locator(".way-back")).toHaveCount(0);
});

test("a right No is not answered with Yes", async ({ app }) => {
  await app.open(lesson("step: A\nquestion: More?\nchoice: Yes\nchoice: No\nright: 2"));
  await app.button("No").click();
  await expect(app.id("answer")).toHaveText("Right: No.");
});

test("the keyboard goes on from the new step's heading to its question", async ({ app, page }) => {
  await app.open(LESSON);
  await app.link("Next step →").press("Enter");
  await expect(heading(page)).toBeFocused();
  await page.keyboard.press("Tab");
  await expect(app.button("No")).toBeFocused();
});

test("the tour ends with places to go, each with a way back", async ({ app, page }) => {
  await app.open(`view=tour&stop=${TOUR.length}`);
  const places = page.getByRole("list", { name: "Where to go next" }).getByRole("link");
  await expect(places).toContainText(["Calculator", "Challenge", "Send a message", "Optimum"]);
  await places.nth(1).click();
  await app.expectKeys({ view: "challenge" });
  await app.link("← Back to the tour").click();
  await expect(places.first()).toBeVisible();
});

test("a copy of the tour fits a coarse QR code that can fill the screen, and a file", async ({
  app,
  page,
}) => {
  await app.open("view=lesson");
  await expectAccessible(page);
  await app.button("Start from a copy of the tour").click();
  await app.text("Title").fill("Mein Eimer 🪣");
  await app.button("Share").click();
  const code = page.getByRole("img", { name: "QR code" });
  const modules = Number((await code.getAttribute("viewBox")).split(" ")[2]);
  expect(modules).toBeLessThan(100);
  await app.button("Fill the screen").click();
  await expect(code).toBeInViewport({ ratio: 0.99 });
  expect((await code.boundingBox()).height).toBeCloseTo(page.viewportSize().height, 0);
  await app.button("Shrink").click();
  await app.button("Close").click();
  const file = await app.saved("Save as a file");

  await app.open("view=lesson");
  await app.upload("lesson.txt", file);
  await expect(heading(page)).toHaveText(`Step 1 of ${TOUR.length} Mein Eimer 🪣`);
  await expect(page.locator(".exhibit")).toBeVisible();
});

test("a lesson's link is refused if it is cut, whether it was shared or is the address", async ({
  app,
  page,
}) => {
  await app.open(LESSON);
  await app.link("Next step →").click();
  await app.expectKeys({ at: "2" });
  for (const link of [await sharedLink(app), page.url()]) {
    await page.goto(link);
    await expect(heading(page)).toContainText("of 3");
    await page.goto(link.slice(0, -40));
    await expect(app.alert()).toContainText("cut short");
  }
});

test("what is too large or not a lesson is refused, and nothing is lost", async ({ app, page }) => {
  await app.open(`${LESSON}&edit=1`);
  for (const [file, cause] of [
    ["time,size\n0,100\n", "This is not a lesson"],
    ["x".repeat(3_000_000), "3,000,000, and the limit is 100,002"],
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
  await app.expectKeys({ n: "1" });
  await app.button("Share").click();
  await expect(app.text("Link")).toHaveValue(`${app.site.url}#v=1&n=1&r=3&b=6`);
  await app.button("Close").click();
  await app.link("Learn").click();
  await app.link("Your lesson").click();
  await app.expectBits(Math.log2(15).toFixed(4));
  await app.button("Reset").click();
  await app.expectBits("20.0355");

  await page.getByRole("link", { name: /Take the tour/ }).click();
  await app.expectKeys({ view: "tour" });
  await expect(heading(page)).toHaveText(/^Step 1 of /);
});

test("a stored link opens with its vote, and is shared without it", async ({ app }) => {
  await app.open("view=tour&step=2&guess=1");
  await expect(app.id("answer")).toContainText("The answer is");
  expect(await sharedLink(app)).toMatch(/&view=tour&step=2$/);
});

test.describe("on a projector", () => {
  test.use({ viewport: { width: 1280, height: 720 } });

  test("a clicker shows each answer and then the next step, all on the screen", async ({
    app,
    page,
  }) => {
    await app.open("view=tour&mode=present");
    await expect(page.locator(".exhibit")).toBeInViewport({ ratio: 1 });
    await expectAccessible(page);
    const keys = ["PageDown", "ArrowRight", "ArrowDown"];
    for (const [index, step] of TOUR.entries()) {
      await expect(heading(page)).toContainText(`Step ${index + 1} of`);
      if (/^question:/m.test(step)) {
        await expect(app.id("answer")).toHaveText("");
        await page.keyboard.press(keys[index % 3]);
        await expect(app.id("answer")).not.toHaveText("");
      }
      await app.settle();
      const size = await page.locator("html").evaluate((it) => [it.scrollWidth, it.scrollHeight]);
      expect(size, `step ${index + 1}`).toEqual([1280, 720]);
      await page.keyboard.press(keys[index % 3]);
    }
  });

  test("a clicker takes back the answer, and then the step", async ({ app, page }) => {
    await app.open(`${LESSON}&at=3&guess=1&mode=present`);
    await expect(app.button("The longest")).toHaveAttribute("aria-pressed", "true");
    await page.keyboard.press("PageUp");
    await expect(app.button("The longest")).toHaveAttribute("aria-pressed", "false");
    await page.keyboard.press("ArrowLeft");
    await app.expectKeys({ at: "2" });
  });

  test("a clicker starts Watch, and scrolls to a view's end before it goes on", async ({
    app,
    page,
  }) => {
    await app.open(`${lesson("step: A\nview: #v=1&n=9&r=3&b=6&view=watch\nstep: B")}&mode=present`);
    await app.settle();
    await expect(page.locator(".play")).toBeInViewport({ ratio: 1 });
    await page.keyboard.press("PageDown");
    await expect(app.button("Pause")).toBeVisible();
    const unseen = () =>
      page.locator("html").evaluate((it) => it.scrollHeight - it.scrollTop - it.clientHeight);
    expect(await unseen()).toBeGreaterThan(24);
    while ((await unseen()) > 24) {
      await expect(heading(page)).toContainText("Step 1");
      await page.keyboard.press("PageDown");
    }
    await page.keyboard.press("PageDown");
    await expect(heading(page)).toContainText("Step 2");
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
    await expect(async () => {
      await page.keyboard.press("PageDown");
      await expect(heading(page)).toContainText("Early tokens", { timeout: 500 });
    }).toPass();
  });
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true });

  test("a step's view is laid out as its own page is", async ({ app, page }) => {
    const offsets = async (keys) => {
      await app.open(keys);
      await app.settle();
      const parts = [app.id("utility-bits"), page.locator(".canvas"), app.slider("Bucket depth")];
      const tops = await Promise.all(parts.map(async (it) => (await it.first().boundingBox()).y));
      return tops.map((top) => Math.round(top - tops[0]));
    };
    expect(await offsets(LESSON)).toEqual(await offsets("n=4&r=3&b=6"));
  });

  test("a picture stands above its question before the answer", async ({ app, page }) => {
    await app.open(`${LESSON}&at=3`);
    await app.settle();
    const picture = await page.locator(".exhibit").boundingBox();
    const question = await page.getByText("Which flow would you send?").boundingBox();
    expect(picture.height).toBeGreaterThan(50);
    expect(picture.y + picture.height).toBeLessThanOrEqual(question.y);
  });

  test("a verdict comes into view, and a wrong choice does not look right", async ({
    app,
    page,
  }) => {
    const story = "text: Words.\n".repeat(40);
    await app.open(lesson(`step: A\n${story}choice: More\nchoice: Less\nright: 2`));
    await app.button("More").evaluate((button) => button.scrollIntoView(false));
    await app.button("More").tap();
    await expect(app.id("answer")).toBeInViewport({ ratio: 0.9 });
    await expect(page.getByRole("button", { name: "✗ More" })).toBeVisible();
    await expectAccessible(page);
  });

  test("a lesson is played by touch, each step from its top", async ({ app, page }) => {
    await app.open(LESSON);
    await app.link("Next step →").tap();
    await app.button("Yes, about 4% more").tap();
    await expect(app.id("answer")).toContainText("Right: Yes, about 4% more.");
    await app.settle();
    await expectAccessible(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
    await app.link("Next step →").tap();
    await expect(heading(page)).toBeInViewport();
    await app.button("Any").tap();
    await expect(page.locator(".listing li")).toHaveCount(13);
  });
});
