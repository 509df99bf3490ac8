// Paints a layer's stresses in bands, and reads the value at a point.

import { el, fill } from "./dom.js";
import { plain, unpacked } from "./numbers.js";

const PALE = { masonry: "#f3e4d3", concrete: "#d9dcdf", ties: "#ccd6e0", steel: "#bcc8d3" };

// A colour as one pixel of a canvas.
const pixel = (hex) =>
  new Uint32Array(
    Uint8Array.of(...[1, 3, 5].map((i) => parseInt(hex.slice(i, i + 2), 16)), 255).buffer,
  )[0];

export class Contours {
  #outline;
  #unpacked = new Map();

  constructor({ layers, outline }) {
    this.layers = layers;
    this.#outline = outline;
  }

  // Only what is looked at is unpacked.
  #array(packed, Kind) {
    if (!this.#unpacked.has(packed)) this.#unpacked.set(packed, unpacked(packed, Kind));
    return this.#unpacked.get(packed);
  }

  #mesh(layer) {
    return [this.#array(layer.points), this.#array(layer.triangles, Uint32Array)];
  }

  // The other solids are pale. With no `field` of the `layer`, all are.
  paint(pen, view, layer, field) {
    const { width, height } = pen.canvas;
    const ratio = width / view.width;
    const picture = pen.createImageData(width, height);
    const target = { pixels: new Uint32Array(picture.data.buffer), width, height };
    const onCanvas = (each) => {
      const [points, triangles] = this.#mesh(each);
      return [points.map((mm, i) => ratio * (i % 2 ? view.y(mm) : view.x(mm))), triangles];
    };
    for (const other of this.layers) {
      if (!(other.name in PALE) || (field && other === layer)) continue;
      const [points, triangles] = onCanvas(other);
      const level = new Float32Array(points.length / 2);
      shade(target, points, triangles, level, Uint32Array.of(pixel(PALE[other.name])));
    }
    if (field) {
      const [lowest, next] = field.levels;
      const bands = this.#array(field.values).map(
        (value) => 1 + (value - lowest) / (next - lowest),
      );
      shade(target, ...onCanvas(layer), bands, Uint32Array.from(field.colours, pixel));
    }
    pen.putImageData(picture, 0, 0);

    const ends = this.#array(this.#outline);
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    pen.beginPath();
    for (let i = 0; i < ends.length; i += 4) {
      pen.moveTo(view.x(ends[i]), view.y(ends[i + 1]));
      pen.lineTo(view.x(ends[i + 2]), view.y(ends[i + 3]));
    }
    Object.assign(pen, { strokeStyle: "#333c45", lineWidth: 1.1, lineCap: "round" }).stroke();
  }

  // MPa at a point in mm, or null outside the layer.
  valueAt(layer, field, x, y) {
    const [points, triangles] = this.#mesh(layer);
    const values = this.#array(field.values);
    const area = (i, j) =>
      (points[2 * i] - x) * (points[2 * j + 1] - y) - (points[2 * j] - x) * (points[2 * i + 1] - y);
    for (let t = 0; t < triangles.length; t += 3) {
      const a = triangles[t],
        b = triangles[t + 1],
        c = triangles[t + 2];
      const u = area(b, c),
        v = area(c, a),
        w = area(a, b),
        whole = u + v + w;
      if (Math.min(u / whole, v / whole, w / whole) >= -1e-6) {
        return (u * values[a] + v * values[b] + w * values[c]) / whole;
      }
    }
    return null;
  }
}

// Fills each triangle row by row. `bands` gives each node's place among the `colours`.
function shade({ pixels, width, height }, points, triangles, bands, colours) {
  const last = colours.length - 1;
  for (let t = 0; t < triangles.length; t += 3) {
    let a = triangles[t],
      b = triangles[t + 1],
      c = triangles[t + 2],
      swap;
    if (points[2 * a + 1] > points[2 * b + 1]) ((swap = a), (a = b), (b = swap));
    if (points[2 * b + 1] > points[2 * c + 1]) ((swap = b), (b = c), (c = swap));
    if (points[2 * a + 1] > points[2 * b + 1]) ((swap = a), (a = b), (b = swap));
    const xa = points[2 * a],
      xb = points[2 * b],
      xc = points[2 * c];
    const ya = points[2 * a + 1],
      yb = points[2 * b + 1],
      yc = points[2 * c + 1];
    const area = (xb - xa) * (yc - ya) - (xc - xa) * (yb - ya);
    if (!area) continue;
    const toB = bands[b] - bands[a],
      toC = bands[c] - bands[a];
    const perX = (toB * (yc - ya) - toC * (yb - ya)) / area;
    const perY = (toC * (xb - xa) - toB * (xc - xa)) / area;
    const end = Math.min(yc - 0.5, height);
    for (let row = Math.max(Math.ceil(ya - 0.5), 0); row < end; row++) {
      const y = row + 0.5;
      const long = xa + ((xc - xa) * (y - ya)) / (yc - ya);
      const short =
        y < yb ? xa + ((xb - xa) * (y - ya)) / (yb - ya) : xb + ((xc - xb) * (y - yb)) / (yc - yb);
      const from = Math.max(Math.ceil(Math.min(long, short) - 0.501), 0);
      const to = Math.min(Math.max(long, short) - 0.499, width);
      let band = bands[a] + perX * (from + 0.5 - xa) + perY * (y - ya);
      for (let column = from; column < to; column++, band += perX) {
        pixels[row * width + column] = colours[band < 0 ? 0 : band > last ? last : band | 0];
      }
    }
  }
}

export function drawScale(node, { levels, colours }) {
  const middle = (levels.length - 1) / 2;
  const every = 1 + Math.floor(levels.length / 7);
  const bands = colours.map((colour, i) => {
    const labelled = i > 0 && (i - 1 - middle) % every === 0;
    const band = el("div", {}, labelled && el("span", {}, plain(levels[i - 1])));
    band.style.background = colour;
    return band;
  });
  fill(node, el("div", { class: "bands" }, bands), el("span", {}, "MPa"));
}
