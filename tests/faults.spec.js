import { expect, test } from "./support/app.js";

test.describe("with a fault", () => {
  test.use({
    allowedErrors: /Failed to (load|fetch)|plot could not be drawn|unreachable|crash|end of input/,
  });

  test("a worker that fails to load is tried again", async ({ app, context }) => {
    await context.route("**/worker_bg.wasm", (route) => route.abort());
    await app.open("r=6,3,3,0&b=6x3");
    await expect(app.alert()).toContainText("could not be loaded");
    await context.unrouteAll();
    await app.button("Try again").click();
    await app.expectBits("20.9172");
  });

  for (const [part, file] of Object.entries({
    "This view": "split_views.wasm",
    "The worker that does the calculations": "split_extras.wasm",
  })) {
    test(`${file} is fetched again after a failure`, async ({ app, context }) => {
      await context.route(`**/${file}`, (route) => route.abort());
      await app.open("n=4&r=3&b=5&view=optimize");
      await expect(app.alert()).toContainText(`${part} could not be loaded`);
      await app.number("Bucket depth").fill("6");
      await expect(app.alert()).toContainText(`${part} could not be loaded`);
      await context.unrouteAll();
      await app.button("Try again").click();
      expect((await app.traces("optimal-increments"))[1].y).toEqual([6, 3, 3, 0]);
    });
  }

  for (const [fault, answer] of Object.entries({
    "is lost": (route) => route.abort(),
    "is cut short": (route) => route.fulfill({ contentType: "text/javascript", body: "crash(" }),
  })) {
    test(`a first script that ${fault} is reported, with a reload`, async ({ app, context }) => {
      await context.route("**/boot.js", answer);
      await app.open("r=6,3,3,0&b=6x3");
      await expect(app.alert()).toContainText("could not be loaded");
      await context.unrouteAll();
      await app.button("Reload").click();
      await app.expectBits("20.9172");
    });
  }

  test("a worker that crashes is restarted, with the inputs intact", async ({ app, page }) => {
    await app.open("n=4&r=3&b=5");
    await app.settle();
    await page.workers()[0].evaluate(() => {
      self.postMessage = () => {
        throw new Error("crash");
      };
    });
    await app.number("Bucket depth").fill("6");
    await expect(app.alert()).toContainText("The worker was restarted");
    await app.button("Try again").click();
    await app.expectBits("20.0355");
  });

  test("the jobs that were sent with one that crashed are still answered", async ({
    app,
    page,
  }) => {
    await app.open("n=4&r=3&b=5");
    await app.settle();
    const before = await app.id("utility-bits").textContent();
    await page.workers()[0].evaluate(() => {
      const { postMessage } = self;
      self.postMessage = () => {
        self.postMessage = postMessage;
        throw new Error("crash");
      };
    });
    await app.number("Bucket depth").fill("6");
    await expect(app.alert()).toContainText("The worker was restarted");
    await expect(page.locator(".picture[data-stale], .plot[data-stale]")).toHaveCount(0);
    await expect(page.locator(".carried[data-stale] strong")).toHaveText(before);
    await app.button("Try again").click();
    await app.expectBits("20.0355");
  });

  test("a worker that runs out of memory is restarted", async ({ app, page }) => {
    await app.open("n=2&r=0&b=5000000");
    await app.settle();
    await page.workers()[0].evaluate(async () => {
      const { memory } = await (await import(new URL("worker.js", location).href)).default();
      // Takes all the address space that is left, without touching it.
      memory.grow(65536 - memory.buffer.byteLength / 65536);
    });
    await app.number("Token rate").fill("5000000");
    await expect(app.alert()).toContainText("lack of memory");
    await expect(app.number("Token rate")).toHaveValue("5000000");
    await app.button("Try again").click();
    await expect(app.id("utility-bits")).toHaveText(/^10,000,0/);
  });

  test("without plotly.js, numbers and tables still work", async ({ app, context }) => {
    await context.route("**/plotly*", (route) => route.abort());
    await app.open("n=1&r=3&more=1");
    await expect(app.alert()).toContainText("could not be drawn");
    await app.number("Token rate").fill("1");
    await app.expectBits("1.5850");
    await expect(app.id("optimal-pmf-in-the-selected-state")).toContainText("0.666667");
  });
});

test("a view that arrives late does not replace the one that is open", async ({ app, page }) => {
  const held = new Promise((resolve) => page.route("**/split_views.wasm", resolve));
  await app.open("n=4&r=3&b=6&view=optimize");
  await expect(page.getByText("Loading this view…")).toBeVisible();
  await app.link("Calculator").click();
  await app.expectBits("20.0355");
  await Promise.all([page.waitForEvent("requestfinished"), (await held).continue()]);
  await app.settle();
  await app.expectBits("20.0355");
  await page.goBack();
  expect((await app.traces("optimal-increments"))[1].y).toEqual([6, 3, 3, 0]);
});

test("a browser without WebAssembly is told so", async ({ app, page }) => {
  await page.addInitScript(() => delete window.WebAssembly);
  await app.open();
  await expect(app.alert()).toContainText("needs WebAssembly");
});

test("a thousand rapid edits leave the right answer and no growth", async ({
  app,
  page,
  context,
}) => {
  test.slow();
  const devtools = await context.newCDPSession(page);
  const wasmBytes = async (script) => {
    const base = self.document?.querySelector("script[type=module]").src ?? location;
    return (await (await import(new URL(script, base).href)).default()).memory.buffer.byteLength;
  };
  const storm = async () => {
    await page.evaluate(async () => {
      for (let edit = 0; edit < 1000; edit++) {
        const tabs = document.querySelectorAll(".top nav a");
        const slider = document.querySelectorAll(".panel [type=range]")[edit % 3];
        if (edit % 10 === 9) {
          tabs[(edit * 13 + Math.floor(edit / 70)) % tabs.length].click();
        } else if (slider) {
          slider.value = 2 + (edit % 7);
          slider.dispatchEvent(new Event("input", { bubbles: true }));
        }
        await new Promise((resolve) => setTimeout(resolve));
      }
    });
    await app.link("Calculator").click();
    for (const [name, value] of Object.entries({
      Slots: "4",
      "Token rate": "3",
      "Bucket depth": "6",
    })) {
      await app.number(name).fill(value);
    }
    await app.settle();
    await app.expectBits("20.0355");
    await page.waitForTimeout(1000);
    for (let pass = 0; pass < 2; pass++) await devtools.send("HeapProfiler.collectGarbage");
    return {
      ...(await devtools.send("Memory.getDOMCounters")),
      heap: (await devtools.send("Runtime.getHeapUsage")).usedSize,
      wasm: await page.evaluate(wasmBytes, "page.js"),
    };
  };
  await app.open("n=4&r=3&b=6");
  await app.settle();
  // The first round compiles code and fills caches.
  const [before, after] = [await storm(), await storm()];
  expect(page.workers()).toHaveLength(2);
  expect(after.nodes).toBeLessThan(before.nodes + 100);
  expect(after.jsEventListeners).toBeLessThan(before.jsEventListeners + 20);
  expect(after.heap).toBeLessThan(before.heap + 2e6);
  expect(after.wasm).toBeLessThan(before.wasm + 5e5);
});
