// The wall file as text, for what the form cannot show: comments, unknown keys and broken TOML.

import { byId, say } from "./dom.js";

const PAUSE = 500; // ms

export class Source {
  #draft;
  #area = byId("text");

  constructor(draft) {
    this.#draft = draft;
    let gesture = {};
    const send = () => draft.change({ text: this.#area.value, gesture, bySource: true });
    this.#area.addEventListener("input", () => draft.typed(this.#area, send, PAUSE));
    this.#area.addEventListener("blur", () => {
      if (draft.isTyping(this.#area)) this.#area.flush();
      gesture = {};
    });
    byId("as-form").addEventListener("click", () => this.choose(false));
    byId("as-text").addEventListener("click", () => this.choose(true));
  }

  choose(asText) {
    byId("form").hidden = asText;
    byId("source").hidden = !asText;
    byId("as-form").ariaPressed = !asText;
    byId("as-text").ariaPressed = asText;
  }

  show(edit) {
    const { text, faults, values } = this.#draft;
    const ahead = (edit.bySource && !edit.refusal) || this.#draft.isTyping(this.#area);
    if (!ahead && this.#area.value !== text) this.#area.value = text;
    say(byId("text-fault"), faults[0]?.message);
    if (!values) this.choose(true);
  }
}
