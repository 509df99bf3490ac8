// Keeps the elastic fit, the published widths and the averaged peaks following the wall.

import { Latest } from "./latest.js";
import { job } from "./server.js";

const REST = 250; // ms without a change, before the peaks are asked for

export class Live extends EventTarget {
  fit = null; // with what was `asked`, and later its `peaks`
  published = null; // with what was `asked`
  fault = null; // likewise
  stage = "";

  #draft;
  #latest = new Latest();
  #wanted = null;
  #timer = 0;

  constructor(draft) {
    super();
    this.#draft = draft;
  }

  follow(afresh) {
    if (afresh) this.#set({ fit: null, published: null, fault: null });
    else if (this.#draft.matches(this.#wanted) && !this.fault) return;
    clearTimeout(this.#timer);
    const asked = (this.#wanted = this.#draft.wall && this.#draft.asked);
    const source = this.#draft.source;
    this.#latest.run(asked && ((signal) => this.#fit(asked, source, signal)));
  }

  #set(changes) {
    Object.assign(this, changes);
    this.dispatchEvent(new Event("change"));
  }

  // An answer that a newer edit has overtaken is still shown, as stale, so that a drag is followed.
  async #fit(asked, source, signal) {
    const set = (changes) => source === this.#draft.source && this.#set({ stage: "", ...changes });
    if (this.fault) set({ fault: null });
    await job("fit", { draft: asked }, signal, {
      stage: (stage) => set({ stage }),
      fit: (fit) => set({ fit: { ...fit, asked } }),
      published: (published) => set({ published: { ...published, asked } }),
      fault: (fault) => set({ fault: { ...fault, asked } }),
    });
    if (asked !== this.#wanted || this.fit?.asked !== asked) return;
    this.#timer = setTimeout(() => this.#latest.run((next) => this.#peaks(this.fit, next)), REST);
  }

  #peaks(fit, signal) {
    return job("peaks", { draft: fit.asked }, signal, {
      peaks: (peaks) => {
        fit.peaks = peaks;
        this.#set({});
      },
      fault: ({ message }) => {
        const warnings = [...fit.warnings, `There are no averaged stresses: ${message}`];
        if (fit === this.fit) this.#set({ fit: { ...fit, warnings } });
      },
    });
  }
}
