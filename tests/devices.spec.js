import { expect, test } from "./support/app.js";

/** At 1,000 bytes a second with a burst of 1,500, these wait 0, 0.5 and 1 s. */
const PACKETS = "time,size\n0.0,1500\n1.0,1500\n2.0,1500\n";
const tbf = (limit) => `tbf rate 8kbit burst 1500 limit ${limit}`;

async function check(app, shaper, rows) {
  await app.open("view=trace&against=shaper");
  await app.text("A tc command").fill(shaper);
  await app.upload("trace.csv", rows);
}

test("a wait is no failure, and a drop is drawn where it happens", async ({ app }) => {
  await check(app, tbf(3000), PACKETS);
  await expect(app.id("outcome")).toHaveText(
    "Nothing is dropped, and no packet waits longer than 1 s.",
  );
  await expect(app.id("outcome")).toHaveClass(/passes/);

  await app.upload("more.csv", `${PACKETS}2.5,1500\n2.75,1500\n`);
  await expect(app.id("outcome")).toContainText("1 of 5 packets is dropped, at 2.75 s.");
  await expect(app.id("outcome")).toHaveClass(/fails/);
  await app.settle();
  const traces = await app.traces("wait-over-time");
  expect(traces.at(-1)).toMatchObject({ name: "Dropped", x: [2.75], y: [1.75] });
});

test("a suggested line keeps the wait, and Back restores the shaper", async ({ app, page }) => {
  await check(app, tbf(3000), PACKETS);
  await page.getByText("Choose a shaper for a longest wait").click();
  await app.text("The longest wait").fill("500ms");
  // The 3,000 bytes beyond the burst must be earned in 2.5 s.
  await expect(app.id("least-rate")).toContainText("9.6 kbit/s");
  await expect(app.id("suggestion")).toContainText("tbf rate 9600bit burst 1500");

  await app.link("Check the trace against it").click();
  await expect(app.id("outcome")).toHaveText(
    "Nothing is dropped, and no packet waits longer than 500 ms.",
  );
  await page.goBack();
  await expect(app.text("A tc command")).toHaveValue(tbf(3000));

  await app.text("The longest wait").fill("soon");
  await expect(app.alert()).toContainText("longest wait");
  await expect(app.id("suggestion")).toHaveCount(0);
  await expect(app.id("outcome")).toContainText("1 s");
});

test("frames with no times ask for a frame rate, and are cut into packets", async ({ app }) => {
  await check(app, "tbf rate 1mbit burst 2000 limit 9000", "size\n4000\n100\n3000\n");
  await app.text("Frames a second").fill("10");
  await expect(app.id("outcome")).toContainText("2 of 3 packets are dropped");
  await app.text("MTU").fill("1500");
  await expect(app.id("outcome")).toContainText("no packet waits longer than 16 ms");
});
