// The openings in the drawing, which mouse, touch and keyboard move and resize.

import { byId, el } from "./dom.js";
import { notify } from "./notices.js";
import { keysFor, overlap, room, shifted } from "./placing.js";

const GRIPS = ["n", "e", "s", "w", "nw", "ne", "se", "sw"];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const STEP = 50; // mm
const SMALL_STEP = 10;
const SLACK = 3; // px that a click may wander

const prefixed = (index, keys) =>
  Object.fromEntries(
    Object.entries(keys).map(([key, value]) => [`openings.${index}.${key}`, value]),
  );

export class Openings {
  #draft;
  #holder = byId("openings");
  #openings = []; // ahead of the file, while one is being moved
  #wall = null;
  #view = null;
  #dragging = false;

  constructor(draft) {
    this.#draft = draft;
  }

  async add(kind) {
    await this.#draft.caughtUp();
    const { wall, values } = this.#draft;
    if (!wall) return notify("Fix the wall's input first.");
    if (wall.own_mesh) return notify("This wall's openings are those of its own mesh.");
    if (!wall.has_masonry) return notify("A bare frame has no masonry to open.");
    const keys = room(kind, wall);
    if (!keys) return notify(`There is no room for another ${kind}. Move or narrow an opening.`);
    const index = values.openings ?? 0;
    const edit = { typed: prefixed(index, { kind }), dragged: prefixed(index, keys) };
    await this.#draft.change({ added: "openings", ...edit, gesture: {} });
    this.#holder.querySelector(`[data-index="${index}"]`)?.focus({ preventScroll: true });
  }

  // After any other edit that leaves the file with faults, these boxes may not be the file's.
  follow(edit) {
    if (this.#draft.wall) this.#holder.inert = false;
    else if (!edit.dragged || edit.added) this.#holder.inert = true;
  }

  show(wall, view) {
    [this.#wall, this.#view] = [wall, view];
    const behind = this.#dragging || !this.#draft.settled || !this.#draft.wall;
    if (!behind) this.#openings = wall.own_mesh ? [] : structuredClone(wall.openings);
    const nodes = this.#holder.children;
    while (nodes.length > this.#openings.length) this.#holder.lastChild.remove();
    while (nodes.length < this.#openings.length) this.#holder.append(this.#node(nodes.length));
    this.#openings.forEach((opening, place) => this.#position(nodes[place], opening));
  }

  #position(node, { index, kind, box }) {
    const { x, y, width, height } = this.#view.rect(box);
    const px = (value) => `${value}px`;
    Object.assign(node.style, { left: px(x), top: px(y), width: px(width), height: px(height) });
    Object.assign(node.dataset, { index, kind });
    const size = `${Math.round(box[2] - box[0])} × ${Math.round(box[3] - box[1])}`;
    const place = `left ${Math.round(box[0] - this.#wall.infill[0])}`;
    const sill = kind === "door" ? "" : `\nsill ${Math.round(box[1])}`;
    node.firstChild.textContent = width > 62 && height > 54 ? `${size}\n${place}${sill}` : "";
    node.ariaLabel = `${kind}, ${size} mm, ${place}${sill}`;
  }

  #node(place) {
    const node = el(
      "div",
      {
        class: "opening",
        tabindex: 0,
        role: "application",
        "aria-describedby": "keys",
        onpointerdown: (event) => this.#drag(event, node, place),
        onkeydown: (event) => this.#press(event, node, place),
      },
      el("span", { class: "size" }),
      GRIPS.map((grip) => el("span", { "data-grip": grip })),
    );
    return node;
  }

  // Moves it from where it was at the `start`, unless it would then lie on another.
  #move(node, place, start, grip, shift, gesture) {
    const [opening, panel] = [this.#openings[place], this.#wall.infill];
    const box = shifted(start, grip, shift, panel);
    if (this.#openings.some((other) => other !== opening && overlap(other.box, box))) return;
    const keys = keysFor(opening.box, box, opening.kind, panel);
    if (!Object.keys(keys).length) return;
    opening.box = box;
    this.#position(node, opening);
    this.#draft.change({ dragged: prefixed(opening.index, keys), gesture });
  }

  #drag(down, node, place) {
    if (down.button || this.#dragging) return;
    const [grip, over] = [down.target.dataset.grip ?? "", new AbortController()];
    node.focus({ preventScroll: true });
    node.setPointerCapture(down.pointerId);
    let start = null;
    const onMove = (event) => {
      const [across, up] = [event.clientX - down.clientX, down.clientY - event.clientY];
      if (event.pointerId !== down.pointerId) return;
      // A size just typed in the form must reach the drawing before a drag starts from it.
      if (!start && (Math.hypot(across, up) < SLACK || !this.#draft.settled)) return;
      start ??= structuredClone(this.#openings[place]);
      this.#dragging = true;
      const shift = [across / this.#view.scale, up / this.#view.scale];
      this.#move(node, place, start, grip, shift, down);
    };
    const onEnd = (event) => {
      if (event.pointerId !== down.pointerId) return;
      over.abort();
      this.#dragging = false;
      this.show(this.#wall, this.#view);
    };
    addEventListener("pointermove", onMove, { signal: over.signal });
    for (const kind of ["pointerup", "pointercancel"]) {
      addEventListener(kind, onEnd, { signal: over.signal });
    }
  }

  #press(event, node, place) {
    const opening = this.#openings[place];
    if (event.key in ARROWS) {
      const shift = ARROWS[event.key].map((way) => way * (event.altKey ? SMALL_STEP : STEP));
      if (!event.repeat) node.gesture = {};
      this.#move(node, place, opening, event.shiftKey ? "ne" : "", shift, node.gesture);
    } else if (["Delete", "Backspace"].includes(event.key)) {
      node.blur();
      this.#draft.change({ typed: { [`openings.${opening.index}`]: "" } });
    } else {
      return;
    }
    event.preventDefault();
  }
}
