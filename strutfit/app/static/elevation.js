// The wall's parts, dimensions and load, and the fitted strut over them. Boxes are
// [left, bottom, right, top] in mm.

import { fill, svg } from "./dom.js";
import { plain } from "./numbers.js";

const MARGIN = { side: 40, top: 18, bottom: 40 }; // px

// The map between the wall's mm and the drawing's px.
export function viewOf(wall, width, height) {
  const edge = (side, pick) => pick(...wall.regions.map(({ box }) => box[side]));
  const box = [edge(0, Math.min), edge(1, Math.min), edge(2, Math.max), edge(3, Math.max)];
  const room = [width - 2 * MARGIN.side, height - MARGIN.top - MARGIN.bottom];
  const size = [box[2] - box[0], box[3] - box[1]];
  const scale = Math.max(Math.min(room[0] / size[0], room[1] / size[1]), 1e-6);
  const left = (width - scale * size[0]) / 2 - scale * box[0];
  const top = MARGIN.top + (room[1] - scale * size[1]) / 2 + scale * box[3];
  const x = (mm) => left + scale * mm;
  const y = (mm) => top - scale * mm;
  return {
    box,
    scale,
    width,
    height,
    x,
    y,
    toMm: (across, down) => [(across - left) / scale, (top - down) / scale],
    rect: ([l, b, r, t]) => ({ x: x(l), y: y(t), width: scale * (r - l), height: scale * (t - b) }),
  };
}

export function drawWall(node, wall, view) {
  const [left, bottom, right, top] = view.box;
  const { direction } = wall.load;
  const [start, end, ground] = [view.x(left) - 12, view.x(right) + 12, view.y(bottom)];
  let hatch = `M${start} ${ground}H${end}`;
  for (let x = start + 7; x <= end; x += 7) hatch += `M${x} ${ground}l-7 7`;
  const loadedSide = direction > 0 ? view.x(left) : view.x(right);
  const freeSide = direction > 0 ? view.x(right) + 24 : view.x(left) - 24;
  fill(
    node,
    !wall.own_mesh &&
      wall.regions.map(({ part, box }) => svg("rect", { class: part, ...view.rect(box) })),
    svg("path", { class: "thin", d: hatch }),
    dimension(view.x(0), ground + 28, view.scale * wall.span, 0, `${plain(wall.span)} mm`),
    dimension(freeSide, view.y(0), view.scale * wall.height, -90, `${plain(wall.height)} mm`),
    wall.load.at === "beam"
      ? [0.1, 0.3, 0.5, 0.7, 0.9].map((part) =>
          arrow(view.x(part * wall.span) + 14 * direction, view.y(top) - 7, 0.65 * direction),
        )
      : arrow(loadedSide, view.y(wall.height), 0.9 * direction),
  );
}

function dimension(x, y, length, angle, text) {
  return svg(
    "g",
    { transform: `translate(${x} ${y}) rotate(${angle})` },
    svg("path", { class: "thin", d: `M-5 0H${length + 5}M-3 4l6-8M${length - 3} 4l6-8` }),
    svg("text", { x: length / 2, y: -4, "text-anchor": "middle" }, text),
  );
}

function arrow(x, y, size) {
  const transform = `translate(${x} ${y}) scale(${size})`;
  return svg("path", { class: "load", transform, d: "M-3 0l-12-6v4.5h-27v3h27v4.5z" });
}

// Each strut at its width, to scale, and cut to the frame's axes.
export function drawStrut(node, strut, wall, view) {
  if (!strut) return fill(node);
  const frame = view.rect([0, 0, wall.span, wall.height]);
  const bands = strut.diagonals.map(({ ends: [[x1, y1], [x2, y2]], width }) => {
    const [across, down] = [view.scale * (x2 - x1), view.scale * (y1 - y2)];
    const [length, half] = [Math.hypot(across, down), (view.scale * width) / 2];
    const angle = (180 / Math.PI) * Math.atan2(down, across);
    return svg(
      "g",
      { transform: `translate(${view.x(x1)} ${view.y(y1)}) rotate(${angle})` },
      ["halo", "band"].map((kind) =>
        svg("rect", { class: kind, x: -length, y: -half, width: 3 * length, height: 2 * half }),
      ),
      svg("path", { class: "axis", d: `M0 0H${length}` }),
    );
  });
  fill(
    node,
    svg("clipPath", { id: "bay" }, svg("rect", frame)),
    svg("g", { "clip-path": "url(#bay)" }, bands),
  );
}
