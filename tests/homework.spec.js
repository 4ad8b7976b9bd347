import { readFileSync } from "node:fs";
import { expectAccessible } from "./support/access.js";
import { App, expect, test } from "./support/app.js";

const FROZEN = readFileSync("crates/engine/tests/frozen/homework-v2.txt", "utf8");
const HAND_INS = readFileSync("crates/engine/tests/frozen/hand-ins-v1.txt", "utf8");
const READY = readFileSync("examples/homework.txt", "utf8");
const PHONE = { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true };

const keys = (text) => `view=lesson&lesson=${encodeURIComponent(text)}`;
const menu = (page, name) => page.getByRole("combobox", { name });
const rows = (page, name) => page.getByRole("group", { name, exact: true }).locator("tbody tr");
const next = (app) => app.link("Next step →").click();

/** The flows of two slots, by listing their lengths. */
function flows(rate, depth) {
  let count = 0;
  for (let first = 0; first <= rate; first++) {
    const most = Math.min(rate - first, depth) + rate;
    for (let second = 0; second <= most; second++) count += 2 ** (first + second);
  }
  return count;
}

async function start(app, name) {
  await app.text("Your name").fill(name);
  await app.button("Start").click();
}

async function writeHomework(app, page) {
  await app.open("n=2&r=1&b=1");
  await app.button("Share").click();
  await app.button("Add this view as a step").click();
  await app.text("Title").fill("Count");
  await app.text("A few sentences").fill("You get {r} tokens and a depth of {B}.");
  await menu(page, "The answer is").selectOption("The number of flows");
  await page.getByLabel("This is a homework").check();
  await app.text("Token rate r").pressSequentially("2..4");
  await app.text("Bucket depth B").fill("5..7");

  await app.link("Choose a view to add").click();
  await app.link("Learn").click();
  await app.link("Challenge").click();
  await app.button("Add this view as a step").click();
  await app.button("Add a step of text").click();
  await app.text("Choice 1").fill("Early");
  await app.text("Choice 2").fill("Late");
  await page.getByLabel("Choice 1 is right").check();
  await expect(app.id("variants")).toHaveText("There are 9 variants, and each has its answers.");
  await expectAccessible(page);
  await app.button("Share").click();
  const link = await app.text("Link").inputValue();
  await app.button("Close").click();
  return link;
}

/** Does the homework on a phone of its own, and ends on the step with its code. */
async function doHomework(app, { name, slip, isOptimal, choice }) {
  await start(app, name);
  const story = await app.page.locator(".story p").textContent();
  const [rate, depth] = story.match(/\d+/g).map(Number);
  await app.text("Your answer").fill(String(flows(rate, depth) + slip));
  await expect(app.id("utility-bits")).toHaveCount(0);
  await next(app);

  await expect(app.button("Show the optimum")).toHaveCount(0);
  await app.button("Share evenly").tap();
  // With two slots, it is best to bring as many tokens forward as the rules allow.
  for (const [slot, key] of isOptimal
    ? [
        [1, "Home"],
        [0, "End"],
        [1, "End"],
      ]
    : []) {
    await app.slider(`Tokens that arrive in slot ${slot}`).press(key);
  }
  await next(app);
  await app.button(choice).tap();
  await expect(app.id("answer")).toHaveText("");
  await next(app);
  await app.page.reload();
  await app.button("Hand in").tap();
  expect(await app.page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
}

test("a homework goes from the editor, through three phones, to the marked CSV", async ({
  app,
  page,
  browser,
  browserName,
}) => {
  test.skip(browserName === "firefox", "A driven tap makes no click in Firefox.");
  test.slow();
  const link = await writeHomework(app, page);
  const codes = [];
  for (const student of [
    { name: "Student 1", slip: 0, isOptimal: true, choice: "Early" },
    { name: "=1+1, <b>Zoë</b>", slip: 1, isOptimal: false, choice: "Early" },
    { name: "s1234567", slip: 0, isOptimal: false, choice: "Late" },
  ]) {
    const phone = new App(await browser.newPage(PHONE), app.site);
    await phone.page.goto(link);
    await doHomework(phone, student);
    codes.push(await phone.saved("Save as a file").then(String));
    await expect(phone.text("Your code")).toHaveValue(codes.at(-1).trim());
    expect(phone.errors).toEqual([]);
    await phone.page.close();
  }

  await app.button("Mark").click();
  const mailed = codes[1].replace(/.{30}/g, "$&\r\n> ");
  await app
    .text("Paste the hand-ins")
    .fill(`${codes[0]}Mine:\n> ${mailed}${codes[2].slice(0, 50)}`);
  await app.upload("third.txt", codes[2]);
  await expect(app.id("summary")).toHaveText("3 students, with a mean of 1.67 out of 3");
  await expect(page.locator(".left-out li")).toHaveText([/line \d.*may be from “s1234567”/]);
  await expect(rows(page, "Marks").first()).toContainText("=1+1, <b>Zoë</b>");
  await expect(page.locator(".tallies dl").last()).toHaveText(/Early \(right\)\s*2\s*Late\s*1/);
  await expectAccessible(page);

  await page.reload();
  await expect(rows(page, "Marks")).toHaveCount(3);
  const csv = String(await app.saved("Save the marks as CSV"))
    .trim()
    .split("\n");
  expect(csv.map((line) => line.match(/^(name|".*?"),[^,]*,[^,]*/)[0])).toEqual([
    "name,total,out_of",
    `"'=1+1, <b>Zoë</b>",1.0,3`,
    '"s1234567",1.0,3',
    '"Student 1",3.0,3',
  ]);
});

test("a name picks the frozen variant however it is typed, and keeps its work", async ({
  app,
  page,
}) => {
  await app.open(`${keys(FROZEN)}&at=2`);
  await start(app, "  ");
  await expect(app.alert()).toContainText("Type your name");
  await expectAccessible(page);
  await start(app, "Zoë Straße");
  await app.text("Your answer").fill("8,96");
  await expect(page.getByText("That is read as 8.96.")).toBeVisible();
  for (const [name, variant, answer] of [
    ["s1234567", "N = 3, r = 1, B = 3", ""],
    ["ZOE\u0308  STRASSE", "N = 2, r = 3, B = 4", "8,96"],
  ]) {
    await app.button("Change the name").click();
    await start(app, name);
    await expect(app.id("byline")).toContainText(variant);
    await expect(app.text("Your answer")).toHaveValue(answer);
  }
});

test("answers and views come out only after the hand-in, which fixes the answers", async ({
  app,
  page,
}) => {
  await app.open(`${keys(FROZEN)}&at=2`);
  await start(app, "Student 1");
  await app.text("Your answer").fill("6.48");
  await page.keyboard.press("Enter");
  await expect(page.locator("main")).not.toContainText("6.475");
  await next(app);
  await app.text("Your answer").fill("many");
  await app.link("10 Hand in").click();
  await expect(page.locator(".review b")).toContainText(["6.48", "not a number", "No answer yet"]);
  await expectAccessible(page);
  await app.button("Hand in").click();
  const code = await app.text("Your code").inputValue();

  await app.link("2 Bits").click();
  await expect(app.id("answer")).toHaveText("Right: 6.475733 bits.");
  await expect(app.id("utility-bits")).toHaveText(/^6\.4[78]/);
  await expect(app.text("Your answer")).not.toBeEditable();
  await app.link("10 Hand in").click();
  await expect(app.text("Your code")).toHaveValue(code);
  page.once("dialog", (dialog) => dialog.accept());
  await app.button("Start again").click();
  await expect(app.text("Your name")).toHaveValue("");
});

test("outside a homework, a number is checked at once", async ({ app }) => {
  await app.open(keys("lesson version: 2\nstep: A\nview: n=1&r=2\nask: probability\nlength: 2"));
  await expect(app.id("task")).toContainText("picks length 2 in slot 0");
  await app.text("Your answer").fill("4/");
  await app.button("Check").click();
  await expect(app.alert()).toContainText("not a number");
  await expect(app.id("answer")).toHaveText("");
  await app.text("Your answer").fill("4/7");
  await app.button("Check").click();
  await expect(app.id("answer")).toHaveText("Right: 0.571429.");
  await expect(app.id("utility-bits")).toBeVisible();
});

test("the editor previews variants, and hands out none without an answer", async ({
  app,
  page,
}) => {
  await app.open("view=lesson");
  await app.button("Start from a ready homework").click();
  await app.button("2. Count the flows").click();
  await expect(app.id("preview").locator(".blank")).toHaveText(String(flows(2, 5)));
  await app.button("Next variant").click();
  await expect(app.id("preview").locator(".blank")).toHaveText(String(flows(3, 5)));

  await app.text("Token rate r").fill("2..6");
  await expect(app.alert()).toContainText("Step 6 has no answer for r = 6, B = 5");
  await expect(app.button("Copy its link")).toHaveCount(0);
  await app.text("Token rate r").fill("6..2");
  await expect(app.alert()).toContainText("the smaller first");
  await app.text("Token rate r").fill("2..3");
  await expect(page.getByRole("alert")).toHaveCount(0);
  await expect(app.button("Copy its link")).toBeVisible();
});

test("a handout has every step and no answer, and a key has each name's", async ({ app, page }) => {
  await app.open(keys(READY));
  await app.button("Share").click();
  await app.button("Print").click();
  await app.text("Names or student numbers").fill("Student 1\n\ns1234567");
  await expectAccessible(page);
  const printed = async () => {
    await page.emulateMedia({ media: "print" });
    const text = await page.locator("body").innerText();
    await page.emulateMedia({ media: "screen" });
    return text;
  };
  const handout = await printed();
  expect(handout.match(/^\d\. /gm)).toHaveLength(2 * READY.match(/^step:/gm).length);
  const variants = [...handout.matchAll(/^r = (\d+), B = (\d+)$/gm)];
  const answers = variants.map(([, rate, depth]) => String(flows(+rate, +depth)));
  const explanations = READY.match(/(?<=^answer: ).*/gm);
  for (const secret of [...answers, ...explanations, "☒", "#v=", "{r}"]) {
    expect(handout).not.toContain(secret);
  }

  await app.button("Key").click();
  await expect(rows(page, "Answers for each name").locator("td:nth-child(3)")).toHaveText(answers);
  const key = await printed();
  for (const secret of [...explanations, "☒ It leaves"]) expect(key).toContain(secret);
});

test("files can be dropped, and a wrong one costs nobody a mark", async ({ app, page }) => {
  await app.open(`${keys(FROZEN)}&edit=1&desk=marks`);
  const drop = (files) =>
    page.locator(".drop").evaluate((place, files) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
      place.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, files);
  await drop([["lesson.txt", FROZEN]]);
  await expect(app.id("summary")).toHaveText("Nobody is marked yet");
  await drop([
    ["mails.txt", HAND_INS],
    ["lesson.txt", FROZEN],
  ]);
  await expect(app.id("summary")).toHaveText("2 students, with a mean of 4.00 out of 7");
  await expect(page.locator(".left-out li")).toHaveText([/^lesson.txt: It holds no hand-in/]);
  await app.button("Take out 2 files").click();
  await expect(app.id("summary")).toHaveCount(0);
});
