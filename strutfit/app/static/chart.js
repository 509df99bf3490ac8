// Lateral load against sway.

import { el, fill, svg } from "./dom.js";
import { plain } from "./numbers.js";

const MARGIN = { left: 46, right: 12, top: 10, bottom: 34 }; // px; the slider's match these
const CURVES = {
  reference: "Reference",
  strut: "Strut frame",
  opposite: "Reference, opposite push",
  opposite_strut: "Strut frame, opposite push",
};

function ticks(most, count) {
  const power = 10 ** Math.floor(Math.log10(most / count));
  const step = power * [1, 2, 5, 10].find((round) => round * power >= most / count);
  return Array.from({ length: Math.floor(most / step + 1e-9) + 1 }, (_, i) => i * step);
}

// `marks` are named points of the reference's curve, and `cursor` is the one in the drawing.
export function drawChart(node, keyNode, { curves, furthest, marks = {}, cursor = null }) {
  const { width, height } = node.getBoundingClientRect();
  const shown = Object.keys(CURVES).filter((name) => curves[name]?.length);
  const loads = shown.flatMap((name) => curves[name].map(([, load]) => load));
  const highest = 1.12 * loads.reduce((most, load) => Math.max(most, load), 1);
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const x = (sway) => MARGIN.left + ((right - MARGIN.left) * sway) / furthest;
  const y = (load) => bottom - ((bottom - MARGIN.top) * load) / highest;
  const text = (words, across, down, anchor, more) =>
    svg("text", { x: across, y: down, "text-anchor": anchor, ...more }, words);
  const line = (name) => {
    const points = curves[name].map(([sway, load]) => `${x(sway)},${y(load)}`).join(" ");
    return svg("polyline", { class: name, points });
  };
  fill(
    node,
    ticks(highest, 5).map((load) => [
      svg("path", { class: load ? "grid" : "thin", d: `M${MARGIN.left} ${y(load)}H${right}` }),
      text(plain(load), MARGIN.left - 6, y(load) + 4, "end"),
    ]),
    ticks(furthest, width / 60).map((sway) => [
      svg("path", { class: sway ? "grid" : "thin", d: `M${x(sway)} ${MARGIN.top}V${bottom}` }),
      text(plain(sway), x(sway), bottom + 14, "middle"),
    ]),
    text("Sway (mm)", (MARGIN.left + right) / 2, height - 4, "middle"),
    text("Load (kN)", -(MARGIN.top + bottom) / 2, 10, "middle", { transform: "rotate(-90)" }),
    shown.toReversed().map(line),
    Object.entries(marks).map(([name, [sway, load]]) => {
      const late = x(sway) > right - 60;
      return [
        svg("circle", { class: "mark", cx: x(sway), cy: y(load), r: 3 }),
        text(
          name,
          x(sway) + (late ? -5 : 5),
          y(load) + (name === "peak" ? -7 : 14),
          late ? "end" : "start",
        ),
      ];
    }),
    cursor && [
      svg("path", { class: "cursor", d: `M${x(cursor[0])} ${MARGIN.top}V${bottom}` }),
      svg("circle", { class: "cursor", cx: x(cursor[0]), cy: y(cursor[1]), r: 4.5 }),
    ],
  );
  fill(
    keyNode,
    shown.map((name) => el("li", {}, el("i", { class: name }), CURVES[name])),
  );
}
