// Draws the chosen contours pixel by pixel, and reads the value under the pointer.
(() => {
  "use strict";
  const get = (id) => document.getElementById(id);
  const scenes = JSON.parse(get("scenes").textContent);
  const canvas = get("contours");
  const pen = canvas.getContext("2d");
  const PIXELS = 2; // to each of the page's, for sharp edges
  const HINT = "Point at or tap the coloured material to read its stress.";
  let read = () => HINT;

  function offer(id, names, fallback) {
    const list = get(id);
    const kept = list.value || fallback;
    list.replaceChildren(...names.map((name) => new Option(name)));
    list.selectedIndex = Math.max(names.indexOf(kept), 0);
    return list.selectedIndex;
  }

  // Sizes the canvas to the wall, and gives the map from mm to its pixels.
  function frame(outline) {
    const low = [Infinity, Infinity];
    const high = [-Infinity, -Infinity];
    outline.forEach((value, i) => {
      low[i % 2] = Math.min(low[i % 2], value);
      high[i % 2] = Math.max(high[i % 2], value);
    });
    const scale = PIXELS * Math.min(820 / (high[0] - low[0]), 500 / (high[1] - low[1]));
    canvas.width = Math.ceil(scale * (high[0] - low[0])) + 8;
    canvas.height = Math.ceil(scale * (high[1] - low[1])) + 8;
    canvas.style.width = `${canvas.width / PIXELS}px`;
    return (flat) => flat.map((value, i) => 4 + scale * (i % 2 ? high[1] - value : value - low[0]));
  }

  // The barycentric coordinates of the point (x, y) in triangle t.
  function barycentric(xy, triangles, t, x, y) {
    const a = 2 * triangles[t], b = 2 * triangles[t + 1], c = 2 * triangles[t + 2];
    const area = (i, j) => (xy[i] - x) * (xy[j + 1] - y) - (xy[j] - x) * (xy[i + 1] - y);
    const u = area(b, c), v = area(c, a), w = area(a, b);
    return [u / (u + v + w), v / (u + v + w), w / (u + v + w)];
  }

  function eachPixel(xy, triangles, visit) {
    for (let t = 0; t < triangles.length; t += 3) {
      const [xs, ys] = [0, 1].map((axis) => [0, 1, 2].map((k) => xy[2 * triangles[t + k] + axis]));
      const left = Math.ceil(Math.min(...xs)), right = Math.max(...xs), bottom = Math.max(...ys);
      for (let y = Math.ceil(Math.min(...ys)); y <= bottom; y++) {
        for (let x = left; x <= right; x++) {
          const w = barycentric(xy, triangles, t, x, y);
          if (w[0] >= -1e-9 && w[1] >= -1e-9 && w[2] >= -1e-9) visit(y * canvas.width + x, t, w);
        }
      }
    }
  }

  function drawScale({ levels, colours }) {
    const middle = (levels.length - 1) / 2;
    const every = 1 + Math.floor(levels.length / (innerWidth < 600 ? 6 : 12));
    get("scale").replaceChildren(...colours.map((colour, i) => {
      const band = document.createElement("div");
      band.style.background = colour;
      if (i > 0 && (i - 1 - middle) % every === 0) {
        band.appendChild(document.createElement("span")).textContent = levels[i - 1];
      }
      return band;
    }));
  }

  function draw() {
    const scene = scenes[offer("state", scenes.map((each) => `${each.label}, ${each.load}`))];
    const layer = scene.layers[offer("material", scene.layers.map((each) => each.name))];
    offer("component", Object.keys(layer.contours), "S12");
    const component = get("component").value;
    const contour = layer.contours[component];
    const shape = get("deformed").checked ? "moved" : "points";
    const toPixels = frame(scene.outline[shape]);

    const picture = pen.createImageData(canvas.width, canvas.height);
    const rgba = (hex) => [1, 3, 5].map((i) => parseInt(hex.slice(i, i + 2), 16)).concat(255);
    const grey = rgba(scene.grey), colours = contour.colours.map(rgba);
    for (const other of scene.layers.filter((each) => each.solid && each !== layer)) {
      eachPixel(toPixels(other[shape]), other.triangles, (at) => picture.data.set(grey, 4 * at));
    }
    const { triangles } = layer, { levels, values } = contour, xy = toPixels(layer[shape]);
    const mix = (t, w, of) =>
      w[0] * of(triangles[t]) + w[1] * of(triangles[t + 1]) + w[2] * of(triangles[t + 2]);
    const stress = (node) => values[node];
    const owner = new Int32Array(canvas.width * canvas.height).fill(-1);
    eachPixel(xy, triangles, (at, t, w) => {
      const band = Math.floor((mix(t, w, stress) - levels[0]) / (levels[1] - levels[0])) + 1;
      picture.data.set(colours[Math.min(Math.max(band, 0), levels.length)], 4 * at);
      owner[at] = t;
    });
    pen.putImageData(picture, 0, 0);

    const edges = toPixels(scene.outline[shape]);
    for (let i = 0; i < edges.length; i += 4) {
      pen.moveTo(edges[i], edges[i + 1]);
      pen.lineTo(edges[i + 2], edges[i + 3]);
    }
    Object.assign(pen, { strokeStyle: "#222", lineWidth: PIXELS, lineCap: "round" }).stroke();

    drawScale(contour);
    get("range").textContent = `${component} in ${layer.name}, ${scene.stress}. ${contour.range}.`;
    get("magnification").textContent = `Deformed × ${scene.magnification}`;
    get("reading").value = HINT;
    read = (x, y) => {
      const t = owner[y * canvas.width + x];
      if (!(t >= 0)) return HINT;
      const w = barycentric(xy, triangles, t, x, y);
      const { unit, size, places } = scene.length;
      const [across, up] = [0, 1].map((axis) =>
        (mix(t, w, (node) => layer.points[2 * node + axis]) / size).toFixed(places));
      const value = Number(mix(t, w, stress).toPrecision(3));
      return `${component} = ${value} ${scene.stress} at x = ${across}, y = ${up} ${unit}`;
    };
  }

  for (const kind of ["pointermove", "pointerdown"]) {
    canvas.addEventListener(kind, ({ offsetX, offsetY }) => {
      const scale = canvas.width / canvas.clientWidth;
      get("reading").value = read(Math.round(offsetX * scale), Math.round(offsetY * scale));
    });
  }
  get("explorer").addEventListener("change", draw);
  get("explorer").hidden = false;
  draw();
})();
