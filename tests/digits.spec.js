import { expect, test } from "./support/app.js";

test("a huge figure shows no decimals that a double does not hold", async ({ app, page }) => {
  // One slot passes 2^(u+1) − 1 flows, which is a hair under u + 1 bits.
  await app.open("n=1&r=0&u0=999999999999000");
  await app.expectBits("999,999,999,999,001");
  await app.open("n=4&r=3&b=6&u0=999999999999000");
  await app.settle();
  await expect(page.locator("main")).not.toContainText(/\d{3}(,?\d{3}){4}\.\d/);
});
