// Draws the cracks, slip, crushing and yield of one state, as the report's figure does.

import { el, fill } from "./dom.js";
import { digits, unpacked } from "./numbers.js";

const COLOURS = { crack: "#000000", slip: "#0072b2", crushed: "#e69f00", yielded: "#c51b7d" };
const FINEST = 0.01; // of the widest mark. Finer ones would only grey the picture.

const greatest = (values) => values.reduce((most, value) => Math.max(most, value), 0);

// The pen is scaled to the drawing's px. The key to the marks goes in `keyNode`.
export function drawCracks(pen, view, cracks, keyNode) {
  const [corners, widths, normals, slips] = ["corners", "width", "normal", "slip"].map((name) =>
    unpacked(cracks[name]),
  );
  const [crushed, yielded] = [cracks.crushed, cracks.yielded].map((a) => unpacked(a, Uint32Array));
  const cornersOf = (cell) =>
    [0, 2, 4, 6].map((i) => [view.x(corners[8 * cell + i]), view.y(corners[8 * cell + i + 1])]);

  function mark(cell, angle, weight, colour) {
    const [xs, ys] = [0, 1].map((axis) => cornersOf(cell).map((corner) => corner[axis]));
    const [x, y] = [xs, ys].map((of) => (of[0] + of[1] + of[2] + of[3]) / 4);
    const [cos, sin] = [Math.cos(angle), -Math.sin(angle)];
    const size = (of) => Math.max(...of) - Math.min(...of);
    const reach = 0.45 * Math.min(size(xs) / Math.abs(cos), size(ys) / Math.abs(sin));
    pen.beginPath();
    pen.moveTo(x - reach * cos, y - reach * sin);
    pen.lineTo(x + reach * cos, y + reach * sin);
    Object.assign(pen, { strokeStyle: colour, lineWidth: weight, lineCap: "butt" }).stroke();
  }

  pen.beginPath();
  crushed.forEach((isCrushed, cell) => {
    if (!isCrushed) return;
    cornersOf(cell).forEach(([x, y], i) => (i ? pen.lineTo(x, y) : pen.moveTo(x, y)));
  });
  Object.assign(pen, { fillStyle: COLOURS.crushed }).fill();

  const [widest, furthest] = [greatest(widths), greatest(slips)];
  const most = Math.max(widest, furthest);
  const seen = (size) => size > FINEST * most;
  const weight = (size) => 0.4 + (3.4 * size) / most;
  widths.forEach((width, cell) => {
    if (seen(slips[cell])) mark(cell, 0, weight(slips[cell]), COLOURS.slip);
    if (seen(width)) mark(cell, normals[cell] + Math.PI / 2, weight(width), COLOURS.crack);
    if (yielded[cell] & 1) mark(cell, 0, 2.5, COLOURS.yielded);
    if (yielded[cell] & 2) mark(cell, Math.PI / 2, 2.5, COLOURS.yielded);
  });

  const entries = [
    seen(widest) && ["crack", `Cracks, up to ${digits(widest, 2)} mm`],
    seen(furthest) && ["slip", `Bed-joint slip, up to ${digits(furthest, 2)} mm`],
    greatest(crushed) && ["crushed", "Crushed"],
    greatest(yielded) && ["yielded", "Bars at or past fy"],
  ].filter(Boolean);
  const items = entries.map(([kind, text]) => {
    const swatch = el("i");
    swatch.style.borderColor = COLOURS[kind];
    return el("li", {}, swatch, text);
  });
  fill(keyNode, el("ul", { class: "key" }, items.length ? items : el("li", {}, "No cracks yet")));
}
