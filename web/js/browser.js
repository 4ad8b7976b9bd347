// Small services of the browser that are shorter here than through web-sys.

/**
 * @param {string} name
 * @returns {Worker}
 */
export function startWorker(name) {
  return new Worker(new URL("worker-boot.js", import.meta.url), { type: "module", name });
}

/**
 * Finds out whether the server has gone on to another release, and so has lost this one's files.
 * @param {(isReplaced: boolean) => void} done
 */
export async function checkRelease(done) {
  const folder = import.meta.url.split("/").at(-2);
  try {
    const page = await fetch("./", { cache: "no-store", signal: AbortSignal.timeout(4000) });
    const served = /app-[0-9a-f]+/.exec(await page.text())?.[0];
    done(served !== undefined && served !== folder);
  } catch {
    done(false);
  }
}

/** Waits its turn, so that caching does not compete with the first results. */
export function keepOffline() {
  // Without it the page still works online, which is all that some browsers and iframes allow.
  setTimeout(() => navigator.serviceWorker?.register("service-worker.js").catch(() => {}), 3000);
}

/**
 * @param {string} name
 * @param {BlobPart} contents
 */
export function download(name, contents) {
  const href = URL.createObjectURL(new Blob([contents]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

/**
 * @param {string} text
 * @param {(copied: boolean) => void} done
 */
export async function copy(text, done) {
  try {
    await navigator.clipboard.writeText(text);
    done(true);
  } catch {
    done(copyBySelection(text));
  }
}

/**
 * The older way, for plain http and for frames, where there is no `navigator.clipboard`.
 * @param {string} text
 * @returns {boolean}
 */
function copyBySelection(text) {
  const focused = /** @type {HTMLElement?} */ (document.activeElement);
  const field = Object.assign(document.createElement("textarea"), { value: text, readOnly: true });
  field.style.cssText = "position: fixed; top: 0; opacity: 0";
  // Behind an open dialog nothing can be selected.
  (document.querySelector("dialog[open]") ?? document.body).append(field);
  field.select();
  const isCopied = document.execCommand("copy");
  field.remove();
  focused?.focus();
  return isCopied;
}

/**
 * @param {Blob} file
 * @param {(bytes?: Uint8Array) => void} done
 */
export function readFile(file, done) {
  file.arrayBuffer().then(
    (buffer) => done(new Uint8Array(buffer)),
    () => done(),
  );
}

/**
 * Scrolls only `scroller`, and no further than its pressed button needs.
 * @param {HTMLElement} scroller
 */
export function revealPressed(scroller) {
  requestAnimationFrame(() => {
    const cell = scroller.querySelector("[aria-pressed=true]")?.getBoundingClientRect();
    if (!cell) return;
    const { left, top, right, bottom } = scroller.getBoundingClientRect();
    // A cell's width on either side, for the row labels and for the cells that it draws on.
    scroller.scrollBy(
      Math.min(0, cell.left - cell.width - left) || Math.max(0, cell.right + cell.width - right),
      Math.min(0, cell.top - top) || Math.max(0, cell.bottom - bottom),
    );
  });
}

export function switchTheme() {
  const { dataset } = document.documentElement;
  dataset.theme = dataset.theme === "dark" ? "light" : "dark";
  try {
    localStorage.setItem("gtbr-theme", dataset.theme);
  } catch {
    // Then the choice lasts for this visit.
  }
}
