// The main flows in the Firefox that FIREFOX names, which Playwright drives over WebDriver BiDi.

import base from "../playwright.config.js";

export default {
  ...base,
  testDir: ".",
  outputDir: "../test-results",
  testMatch: /\/(calculator|classroom|links|optimize|redraw|traffic)\.spec\.js$/,
  use: {
    ...base.use,
    browserName: "firefox",
    channel: "moz-firefox",
    launchOptions: { executablePath: process.env.FIREFOX },
  },
};
