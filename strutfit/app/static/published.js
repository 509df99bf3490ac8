// The published widths as bars beside the fitted one, with the error that each would cause.

import { el, say } from "./dom.js";
import { plain, signed } from "./numbers.js";

const outsider = ({ outside }) => outside.length > 0;

export function showPublished(node, published) {
  if (!published?.rows) return say(node);
  const { fitted, rows, notes } = published;
  const widest = Math.max(...[...fitted, ...rows].map(({ width }) => width ?? 0));
  const at = (target) => `${plain(target.modulus_factor)} E`;

  function row(name, width, errors, attributes) {
    const bar = el("span", { class: "bar" });
    bar.style.width = `${(100 * width) / widest}%`;
    return el(
      "tr",
      attributes,
      el("th", { scope: "row" }, name, bar),
      el("td", {}, width ? width.toFixed(0) : "none"),
      errors.map((error) => el("td", {}, error)),
    );
  }

  const heading = (text, under) => el("th", { scope: "col" }, text, el("small", {}, under));
  const table = el(
    "table",
    {},
    el(
      "thead",
      {},
      el(
        "tr",
        {},
        heading("Formula"),
        heading("Width", "mm"),
        fitted.map((t) => heading("Error", `at ${at(t)}`)),
      ),
    ),
    el(
      "tbody",
      {},
      fitted.map((t) =>
        row(
          `Fitted at ${at(t)}`,
          t.width,
          fitted.map(() => ""),
          { class: "fitted" },
        ),
      ),
      [...rows]
        .sort((one, other) => outsider(one) - outsider(other))
        .map(({ name, source, width, errors, outside }) =>
          row(
            name + (outside.length ? "\u00a0*" : ""),
            width,
            errors.map((error) => signed(error)),
            {
              class: outside.length > 0 && "outside",
              title: [source, ...outside].join("\n"),
            },
          ),
        ),
    ),
  );
  const key = "Each width is times its axial factor. Errors are in the frame's stiffness.";
  const starred = rows.some(outsider) ? " * is outside its range." : "";
  say(
    node,
    el("h2", {}, "Published widths"),
    rows.length > 0 && [table, el("p", { class: "note" }, key, starred)],
    notes.map((text) => el("p", { class: "note" }, text)),
  );
}
