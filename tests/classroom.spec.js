import { expect, test } from "./support/app.js";

test("the animation steps both ways, plays and pauses", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6&view=watch&sender=greedy&speed=4");
  await app.settle();
  for (const [button, caption] of [
    ["Step", "Slot 0: 0 saved and 3 new"],
    ["Step", "length 3 leaves"],
    ["Step", "Nothing overflows"],
    ["Step back", "length 3 leaves"],
    ["Play", "Slot 3: The flow ends"],
  ]) {
    await app.button(button).click();
    await expect(app.id("caption")).toContainText(caption);
  }
  await expect(page.getByText("Lengths so far")).toHaveText("Lengths so far: 3 3 3 3");
  await page.getByText("Speed and random seed").click();
  await app.button("1×").click();
  await app.button("Play").click();
  await app.button("Pause").click();
  const paused = await app.id("caption").textContent();
  await page.waitForTimeout(1500);
  await expect(app.id("caption")).toHaveText(paused);
});

test("a picked length that does not conform is explained", async ({ app }) => {
  await app.open("n=4&r=3&b=6&view=watch&sender=you&speed=4");
  await app.button("Send length 1").click();
  await app.button("Send length 7").click();
  await expect(app.alert()).toContainText("only 5 are at hand, 2 saved and 3 new");
  await app.button("Send length 5").click();
  await app.expectKeys({ picks: "1,5" });
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true });

  test("lengths are picked by the bucket, and the end gives the totals", async ({ app }) => {
    await app.open("n=4&r=3&b=6&view=watch&sender=you&speed=4");
    for (const length of [0, 0, 1, 7]) {
      await expect(app.id("totals")).toHaveText("");
      await app.button(`Send length ${length}`).tap();
    }
    await expect(app.id("regulator-picture")).toBeInViewport({ ratio: 0.9 });
    await expect(app.id("totals")).toContainText(
      "8 of 12 tokens went into packets, 2 overflowed and 2 went unused",
    );
  });

  test("the header leaves the screen to the view", async ({ app, page }) => {
    for (const view of ["calculator", "trace", "optimize", "tour"]) {
      await app.open(`view=${view}`);
      await app.settle();
      expect((await page.locator(".top").boundingBox()).height).toBeLessThanOrEqual(80);
    }
    await page.getByLabel("Views under Learn").selectOption("Challenge");
    await app.expectKeys({ view: "challenge" });
  });
});

test("the seed in the link fixes the sample, which approaches the pmf", async ({ app, page }) => {
  await app.open("n=4&r=3&b=6&view=watch&seed=5&flows=100");
  const sampled = async () => (await app.traces("sampled-lengths"))[0].y;
  const first = await sampled();
  await page.reload();
  expect(await sampled()).toEqual(first);
  await app.button("Another flow").click();
  expect(await sampled()).not.toEqual(first);
  await app.button("10,000").click();
  const [drawn, exact] = await app.traces("sampled-lengths");
  exact.y.forEach((share, length) => expect(Math.abs(drawn.y[length] - share)).toBeLessThan(0.02));
});

test("the trellis fills backwards, and a cell shows its sum", async ({ app, page }) => {
  await app.open("n=2&r=1&b=1&view=recursion");
  await expect(app.button("?")).toHaveCount(1);
  await app.button("← Fill the slot before").click();
  await expect(app.id("worked-sum")).toContainText("log213 =3.7004");
  await expect(page.locator(".source")).toHaveText([/7 flows/, /3 flows/]);
  await app.button("2.81 7 flows").click();
  await expect(app.id("worked-sum")).toContainText("log27 =2.8074");
  await expect(app.id("flow-count")).toContainText("13 flows");
});

test("the recursion's tab opens on a small case, and gives the regulator back", async ({ app }) => {
  await app.open("n=16&r=8&b=24&view=watch");
  await app.link("The recursion").click();
  await expect(app.id("flow-count")).toContainText("flows in all");
  await app.page.reload();
  await app.link("Calculator").click();
  await app.expectKeys({ n: "16", r: "8", b: "24" });
});

test("a projector shows no tabs, and all of the first screen", async ({ app, page }) => {
  await app.open("view=watch&mode=present");
  await expect(app.id("regulator-picture")).toBeVisible();
  await expect(page.getByRole("navigation")).toHaveCount(0);

  await page.setViewportSize({ width: 1280, height: 720 });
  await app.open("r=6,3,3,0&b=6x3&pn=4&pr=3&pb=6&mode=present");
  await app.settle();
  for (const plot of await page.locator(".plot").all())
    await expect(plot).toBeInViewport({ ratio: 1 });
});

test("a wide trellis keeps its selected cell in view", async ({ app, page }) => {
  await app.open("n=20&r=1&b=2&view=recursion");
  const selected = page.locator(".trellis [aria-pressed=true]");
  await expect(selected).toBeInViewport({ ratio: 0.9 });
  await app.button("Fill all").click();
  await expect(app.id("worked-sum")).toContainText("H0(0)");
  await expect(selected).toBeInViewport({ ratio: 0.9 });
  await expect(app.button("Fill all")).toBeFocused();
});

test("a message round-trips, and a damaged flow is refused", async ({ app, page }) => {
  for (const [keys, text] of [
    ["w=0", "Lengths alone 🪣"],
    ["w=1", ""],
    ["w=8", "<b>Grüße</b> & more"],
  ]) {
    await app.open(`n=4&r=3&b=6&${keys}&view=message`);
    await expect(app.id("decoded")).toHaveText("Meet at noon");
    await app.text("Your message").fill(text);
    await expect(app.id("decoded")).toHaveText(text);
  }
  await page.getByText("Tamper with the flow").click();
  const flow = await app.text("The flow as CSV").inputValue();
  await app.text("The flow as CSV").fill(flow.split("\n").slice(0, 5).join("\n"));
  await expect(app.alert()).toContainText("cut short");
  await app.number("Bucket depth").fill("7");
  await app.expectKeys({ b: "7" });
  await expect(app.text("The flow as CSV")).toHaveValue(flow.split("\n").slice(0, 5).join("\n"));
  await app.button("Back to the flow as sent").click();
  await expect(page.getByRole("alert")).toHaveCount(0);

  await app.open("n=2&r=0&b=0&view=message");
  await expect(app.alert()).toContainText("below 1 bit");
});
