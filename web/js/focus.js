// A control that goes away when it is used would drop the keyboard's focus to the top of the page.
// The focus waits on what held that control instead, until a button marked `data-heir` appears.

const HOLDERS = ".card, .view, .lesson, main, .top";

/**
 * The element that had the focus last, then its ancestors.
 * @type {HTMLElement[]}
 */
let lineage = [];
/** @type {HTMLElement | undefined} */
let waiting;

/**
 * Without a box an element cannot take the focus. On a phone, some views have none of their own.
 * @param {Element} element
 * @returns {boolean}
 */
function hasBox(element) {
  return element.getClientRects().length > 0;
}

/** Moves the focus on, if the page's next change takes its element away. */
export function keepFocus() {
  requestAnimationFrame(() => {
    const { activeElement, body } = document;
    const isLost = activeElement === body && lineage[0]?.isConnected === false;
    // In a frame, the focus may have gone to the host page since.
    if (!(isLost || activeElement === waiting) || !document.hasFocus()) return;
    waiting = lineage.find((element) => element.matches(HOLDERS) && hasBox(element));
    waiting?.setAttribute("tabindex", "-1");
    const heir = /** @type {HTMLElement?} */ (waiting?.querySelector("[data-heir]") ?? null);
    (heir ?? waiting)?.focus({ preventScroll: true });
  });
}

/** Goes past the header and the panel. */
export function skipToResults() {
  const places = /** @type {NodeListOf<HTMLElement>} */ (
    document.querySelectorAll("main, main > .view")
  );
  const results = [...places].findLast(hasBox);
  results?.setAttribute("tabindex", "-1");
  results?.focus();
}

addEventListener("focusin", (event) => {
  lineage = event.composedPath().filter((target) => target instanceof HTMLElement);
});

addEventListener(
  "click",
  ({ target }) => {
    const link = target instanceof Element ? target.closest("a") : null;
    // A link that went away led to another view, which starts at its top.
    requestAnimationFrame(() => link?.isConnected === false && scrollTo(0, 0));
    keepFocus();
  },
  { capture: true },
);

// On a phone, the error under the field that is being typed in may lie below the screen's edge.
addEventListener("input", ({ target }) => {
  if (!(target instanceof HTMLInputElement) || target.type === "range") return;
  requestAnimationFrame(() => {
    const error = target.closest("label")?.parentElement?.querySelector(":scope > .alert");
    if (target.matches("[aria-invalid=true]")) error?.scrollIntoView({ block: "nearest" });
  });
});
