// An export menu is a <details>, which by itself would stay open when its user turns elsewhere.

const openMenu = () => document.querySelector(".export[open]");

export function closeMenu() {
  const menu = openMenu();
  if (menu?.contains(document.activeElement)) menu.querySelector("summary")?.focus();
  menu?.removeAttribute("open");
}

for (const type of ["pointerdown", "focusin"]) {
  addEventListener(type, ({ target }) => {
    const menu = openMenu();
    // Safari gives a clicked button's focus to an ancestor, which is no turning away.
    const isAround = type === "focusin" && target instanceof Node && target.contains(menu);
    if (target instanceof Node && !menu?.contains(target) && !isAround) closeMenu();
  });
}

addEventListener(
  "keydown",
  (event) => {
    if (event.key !== "Escape" || !openMenu()) return;
    closeMenu();
    // Otherwise the same key would also cancel the view's work.
    event.stopPropagation();
  },
  { capture: true },
);
