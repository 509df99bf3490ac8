// The drawing as a whole: which layer and contour it shows, and the value under the pointer.

import { Contours, drawScale } from "./contours.js";
import { drawCracks } from "./cracks.js";
import { byId, el, fill, say } from "./dom.js";
import { drawStrut, drawWall, viewOf } from "./elevation.js";
import { clamp, digits, plain } from "./numbers.js";

const COMPONENTS = {
  S12: "Shear stress",
  S22: "Vertical stress",
  S11: "Horizontal stress",
  SMax: "Greater principal stress",
  SMin: "Lesser principal stress",
  Cracks: "Cracks, slip, crushing and yield",
};

const spoken = (name) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");

export class Stage {
  #openings;
  #node = byId("drawing");
  #pen = byId("paint").getContext("2d");
  #size = this.#node.getBoundingClientRect();
  #buttons = {};
  #wall = null;
  #view = null;
  #state = null; // an elastic fit, or a point of a pushover
  #contours = null;
  #strut = null;
  #chosen = { elastic: "S12", pushover: "Cracks" };
  #shown = {};
  #pointer = null;

  constructor(openings) {
    this.#openings = openings;
    for (const [name, title] of Object.entries(COMPONENTS)) {
      const onclick = () => {
        this.#chosen[this.#analysis] = name;
        this.#paint();
      };
      this.#buttons[name] = el("button", { title, onclick, hidden: name === "Cracks" }, name);
    }
    fill(byId("components"), Object.values(this.#buttons));
    byId("layer").addEventListener("change", () => this.#paint());
    byId("show-strut").addEventListener("change", () => this.#drawStrut());
    for (const kind of ["pointermove", "pointerdown", "pointerleave"]) {
      this.#node.addEventListener(kind, (event) => {
        // A finger leaves as it lifts, and only then can its reading be seen.
        if (kind === "pointerleave" && event.pointerType === "touch") return;
        this.#pointer = kind === "pointerleave" ? null : event;
        this.#read();
      });
    }
    new ResizeObserver(([{ contentRect }]) => {
      this.#size = contentRect;
      if (this.#wall) this.showWall(this.#wall);
    }).observe(this.#node);
  }

  get #analysis() {
    return this.#state?.cracks ? "pushover" : "elastic";
  }

  showWall(wall) {
    const before = JSON.stringify(this.#view);
    this.#wall = wall;
    this.#view = viewOf(wall, this.#size.width, this.#size.height);
    drawWall(byId("under"), wall, this.#view);
    this.#openings.show(wall, this.#view);
    if (JSON.stringify(this.#view) === before) return;
    this.#paint();
    this.#drawStrut();
  }

  showResults(state, strut) {
    this.#strut = strut;
    if (state !== this.#state) {
      this.#state = state;
      this.#contours = state && new Contours(state.contours);
      this.#offerLayers();
      this.#paint();
    }
    this.#drawStrut();
    this.#caption();
  }

  #offerLayers() {
    const [list, layers] = [byId("layer"), this.#contours?.layers ?? []];
    const [names, kept] = [layers.map(({ name }) => name), list.value];
    if (String(names) === String([...list.options].map(({ value }) => value))) return;
    fill(
      list,
      names.map((name) => new Option(spoken(name), name, false, name === kept)),
    );
  }

  #drawStrut() {
    byId("strut-switch").hidden = this.#analysis !== "elastic";
    const shown = byId("show-strut").checked && this.#analysis === "elastic";
    if (this.#view) drawStrut(byId("over"), shown && this.#strut, this.#wall, this.#view);
  }

  #paint() {
    if (!this.#view) return;
    const ratio = Math.min(devicePixelRatio, 2);
    const [width, height] = [this.#view.width, this.#view.height].map((px) =>
      Math.round(ratio * px),
    );
    Object.assign(this.#pen.canvas, { width: width || 1, height: height || 1 }); // which clears it
    this.#shown = {};
    if (!this.#state) return fill(byId("scale"));

    const layer = this.#contours.layers[byId("layer").selectedIndex];
    const offered = [...Object.keys(layer.components), ...(this.#state.cracks ? ["Cracks"] : [])];
    const chosen = this.#chosen[this.#analysis];
    const component = offered.includes(chosen) ? chosen : offered[0];
    for (const [name, button] of Object.entries(this.#buttons)) {
      button.ariaPressed = name === component;
      button.disabled = !offered.includes(name);
    }
    this.#buttons.Cracks.hidden = !this.#state.cracks;
    const field = layer.components[component];
    byId("layer").disabled = !field;
    this.#shown = { layer, component, field };
    this.#contours.paint(this.#pen, this.#view, layer, field);
    if (field) drawScale(byId("scale"), field);
    else drawCracks(this.#pen, this.#view, this.#state.cracks, byId("scale"));
    this.#caption();
    this.#read();
  }

  #caption() {
    const { layer, component, field } = this.#shown;
    if (!layer) return fill(byId("caption"));
    const { cracks, lateral, load, sway, peaks, modulus_factor: factor } = this.#state;
    const when = cracks
      ? `Pushover, at ${digits(sway)} mm and ${digits(load)} kN.`
      : `Elastic, at ${plain(lateral)} kN.`;
    const range = peaks?.layers[layer.name][component].map((value) => digits(value));
    fill(
      byId("caption"),
      el("b", {}, field ? `${component} in ${spoken(layer.name).toLowerCase()}. ` : ""),
      when,
      field && " Tension is positive.",
      range &&
        ` Peaks ${range.join(" to ")} MPa, averaged over ${plain(peaks.averaging_length)} mm.`,
      !field && factor !== 1 && ` Widths are the model's, stretched by 1 / ${factor}.`,
    );
  }

  #read() {
    const [{ layer, component, field }, reading] = [this.#shown, byId("reading")];
    if (!field || !this.#pointer) return say(reading);
    const frame = this.#node.getBoundingClientRect();
    const [across, down] = [this.#pointer.clientX - frame.left, this.#pointer.clientY - frame.top];
    const [x, y] = this.#view.toMm(across, down);
    const held = this.#pointer.target.closest(".opening");
    const value = held ? null : this.#contours.valueAt(layer, field, x, y);
    if (value === null) return say(reading);
    say(
      reading,
      el("b", {}, `${component} = ${digits(value)} MPa`),
      ` at x = ${Math.round(x)}, y = ${Math.round(y)} mm`,
    );
    const left = clamp(across - reading.offsetWidth / 2, 0, frame.width - reading.offsetWidth);
    Object.assign(reading.style, { left: `${left}px`, top: `${down + (down < 60 ? 24 : -54)}px` });
  }
}
