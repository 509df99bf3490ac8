// Messages in the corner, which stay until they are closed or replaced.

import { byId, el, fill } from "./dom.js";

let passing = null;

export function dismiss() {
  passing?.remove();
}

// A notice with a `cancel` belongs to running work, and stays until that removes it.
export function notify(texts, { fault = false, cancel = null } = {}) {
  const body = el("div");
  const onclick = cancel ?? (() => node.remove());
  const close = el("button", { onclick }, cancel ? "Cancel" : "Close");
  const node = el("div", { class: fault ? "notice failed" : "notice" }, body, close);
  node.update = (lines) =>
    fill(
      body,
      [lines].flat().map((line) => el("p", {}, line)),
    );
  node.update(texts);
  dismiss();
  if (!cancel) passing = node;
  byId("notices").append(node);
  return node;
}
