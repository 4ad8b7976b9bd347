// Starts the page, or says why it cannot.

/** @param {string} text */
function fail(text) {
  const message = document.getElementById("splash-message");
  message?.setAttribute("role", "alert");
  message?.replaceChildren(text);
}

// index.html has told a browser that is too old so, and its user may still ask to go on.
const tooOld = document.querySelector("#too-old:not([hidden])");
if (tooOld) {
  await new Promise((resolve) =>
    tooOld.querySelector("button")?.addEventListener("click", resolve),
  );
  tooOld.remove();
  document.getElementById("splash-message")?.removeAttribute("hidden");
}

if (typeof WebAssembly === "undefined") {
  fail("This page needs WebAssembly, which is missing or switched off in this browser.");
} else {
  try {
    const module_or_path = fetch(new URL("page_bg.wasm", import.meta.url));
    const page = await import(new URL("page.js", import.meta.url).href);
    await page.default({ module_or_path });
    document.getElementById("splash")?.remove();
  } catch (error) {
    fail(`The page's WebAssembly could not start. Check the connection and reload. (${error})`);
    document.getElementById("splash-reload")?.removeAttribute("hidden");
  }
}

export {};
