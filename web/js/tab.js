// What the page remembers for as long as its tab is open.

/**
 * Some frames have no storage, and any storage can be full. Then a text lasts until a reload.
 * @type {Map<string, string | undefined>}
 */
const ofThisVisit = new Map();

/**
 * @param {string} key
 * @returns {string | undefined}
 */
export function recall(key) {
  if (ofThisVisit.has(key)) return ofThisVisit.get(key);
  try {
    return sessionStorage.getItem(`gtbr-${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} key
 * @param {string | undefined} text
 * @returns {boolean} whether it will outlast a reload
 */
export function keep(key, text) {
  ofThisVisit.set(key, text);
  try {
    // An older text must not come back if the new one does not fit.
    sessionStorage.removeItem(`gtbr-${key}`);
    if (text !== undefined) sessionStorage.setItem(`gtbr-${key}`, text);
    return true;
  } catch {
    return false;
  }
}

/** @returns {boolean} */
export function wasReloaded() {
  const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (
    performance.getEntriesByType("navigation")
  );
  return arrival?.type === "reload";
}
