import { launchOptions } from "./tests/support/chromium.js";

export default {
  testDir: "tests",
  fullyParallel: true,
  forbidOnly: true,
  workers: 2,
  reporter: "list",
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: { launchOptions, viewport: { width: 1366, height: 768 }, serviceWorkers: "block" },
};
