/**
 * The gzipped bytes of every file that a first visit has asked for when its first plot appears.
 * @param {import("@playwright/test").Page} page
 * @param {{ url: string, sent: { bytes: number }[] }} site
 */
export async function bytesToFirstPlot(page, site) {
  /** @type {(value?: unknown) => void} */
  let count = () => {};
  const counted = new Promise((resolve) => (count = resolve));
  // The page stands still at an alert, so it can ask for nothing more until the bytes are counted.
  page.once("dialog", (dialog) => {
    count(site.sent.reduce((sum, { bytes }) => sum + bytes, 0));
    dialog.dismiss();
  });
  await page.addInitScript(() => {
    const observer = new MutationObserver(() => {
      if (!document.querySelector(".plot .main-svg")) return;
      observer.disconnect();
      alert("The first plot is there.");
    });
    observer.observe(document, { subtree: true, childList: true });
  });
  await page.goto(site.url);
  return Number(await counted);
}
