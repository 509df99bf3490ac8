// Undo and redo, the keyboard's shortcuts, and the closing of menus.

import { byId } from "./dom.js";
import { save } from "./files.js";

export function connectControls(draft) {
  const menus = [...document.querySelectorAll(".menu")];
  byId("undo").addEventListener("click", draft.undo);
  byId("redo").addEventListener("click", draft.redo);
  addEventListener("click", ({ target }) => {
    for (const menu of menus) menu.open &&= menu.contains(target) && !target.closest("button");
  });
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") menus.forEach((menu) => (menu.open = false));
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    const inText = event.target.matches("textarea, input:not([type])");
    const history = { z: event.shiftKey ? draft.redo : draft.undo, y: draft.redo };
    const action = { s: () => save(draft), ...(!inText && history) }[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  });
}
