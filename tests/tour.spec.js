import { expectAccessible } from "./support/access.js";
import { expect, test } from "./support/app.js";

const log2 = (number) => Math.log2(number).toFixed(2);

/** For each question, its right choice and what the picture must then show. */
const answers = (app, page) => [
  ["3 bits", () => expect(page.locator(".burst .dropped")).toHaveCount(3)],
  ["9 bits", () => expect(page.locator(".packet b")).toHaveText(["0", "0", "0", "9"])],
  [
    "12 bits",
    async () => {
      for (const length of [0, 6, 0, 6]) await app.button(`Send length ${length}`).click();
      await expect(page.getByText("The flow is complete")).toBeVisible();
    },
  ],
  ["More than 8", () => expect(page.locator(".listing li")).toHaveCount(13)],
  [
    "Between 3 and 4",
    () => expect(page.locator(".doubling .own b")).toHaveText(`${log2(13)} bits`),
  ],
  [
    "4 times in 7",
    () => expect(page.locator(".stacks p b")).toHaveText(["1 in 7", "2 in 7", "4 in 7"]),
  ],
  [
    "Every flow equally often",
    async () => {
      await expect(app.id("entropy")).toHaveText(`${log2(7)} bits`);
      await app.button("Lengths alike").click();
      // One of three lengths, and then one bit of contents on average.
      await expect(app.id("entropy")).toHaveText(`${log2(3 * 2)} bits`);
    },
  ],
  ["7 + 3 + 3", () => expect(app.id("worked-sum")).toContainText("log213")],
  ["Early", () => expect(app.id("finding")).toContainText("6, 3, 3, 0")],
];

test.describe("on a phone", () => {
  test.use({ viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true });

  test("each picture stands above its question, and bears out the answer", async ({
    app,
    page,
  }) => {
    await app.open("r=6,3,3,0&b=6x3");
    await app.link("New here? Take the tour").click();
    const exhibit = page.locator(".exhibit");
    for (const [choice, checkPicture] of answers(app, page)) {
      await app.settle();
      await expect(app.id("answer")).toHaveText("");
      const [picture, button] = await Promise.all(
        [exhibit, app.button(choice)].map((it) => it.boundingBox()),
      );
      expect(picture.y + picture.height).toBeLessThan(button.y);
      await app.button(choice).tap();
      await expect(app.id("answer")).toContainText("Right");
      await expect(exhibit).toBeInViewport({ ratio: 0.5 });
      await checkPicture();
      await expect(page.getByText("Export")).toHaveCount(0);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
      await app.link("Next step →").tap();
    }

    for (const [slot, button] of [
      [2, "One less"],
      [0, "One more"],
    ]) {
      await app.slider(`Tokens that arrive in slot ${slot}`).tap();
      for (let tap = 0; tap < 2; tap++) await app.button(button).tap();
    }
    await expect(app.id("nearness")).toHaveText("You have reached the proven optimum.");
    await app.link("Next step →").tap();
    await page.getByRole("list", { name: "Where to go next" }).getByText("Calculator").tap();
    await app.expectBits("20.9172");
  });
});

test("the puzzles' pictures bear out their answers", async ({ app }) => {
  await app.open("view=tour&stop=11");
  await app.link("Two more puzzles").click();
  await app.button("It grows, then stops").click();
  const { y } = (await app.traces("standard-and-optimal-utility"))[1];
  expect(y[0]).toBeLessThan(y.at(-1));
  expect(y.at(-2)).toBeCloseTo(y.at(-1), 12);
  await app.link("Next step →").click();
  await app.button("No, one increment rises").click();
  await expect(app.id("finding")).toContainText("11, 5, 6, 3, 0");
});

test("a stored step opens the same subject, with the same choice right", async ({ app, page }) => {
  const stored = [
    [2, "A bucket of tokens"],
    [3, "Lengths carry information"],
    [3, "work backwards"],
    [1, "The same tokens can carry more"],
    [2, "A deeper bucket"],
    [2, "not yet a proof"],
  ];
  for (const [index, [guess, subject]] of stored.entries()) {
    await app.open(`view=tour&step=${index + 1}&guess=${guess}`);
    await expect(page.locator(".story h2")).toContainText(subject);
    await expect(app.id("answer")).toContainText("Right");
  }
});

test("the tour's own pictures pass axe", async ({ app, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  for (const stop of [1, 3, 5, 6, 7]) {
    await app.open(`view=tour&stop=${stop}&guess=1`);
    await app.settle();
    await expectAccessible(page);
  }
});
