// The wall file that is being edited. Its text is the one truth: the form and the drawing ask the
// server to change it, one edit at a time, and show what comes back.

import * as server from "./server.js";

const MOST_UNDONE = 200;

export class Draft extends EventTarget {
  text = "";
  source = { file: "wall.toml", launched: false, crlf: false };
  values = null; // by dotted key; null while the text is not TOML
  wall = null; // null while there are faults
  faults = [];
  saved = "";

  #queue = [];
  #sending = null;
  #typing = new Set();
  #gesture = null;
  #past = [];
  #future = [];

  // As the server's jobs take it.
  get asked() {
    return { text: this.text, file: this.source.file, launched: this.source.launched };
  }

  // Whether the text has caught up with all that the user has done.
  get settled() {
    return !this.#sending && !this.#typing.size;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  // Whether an answer to `asked` is of the wall as it now stands.
  matches(asked) {
    const own = this.asked;
    return Boolean(this.wall) && Object.keys(own).every((key) => own[key] === asked?.[key]);
  }

  load({ text, file, launched = false, crlf = false }) {
    return this.#add({ text, source: { file, launched, crlf }, loaded: true });
  }

  // `edit` has `typed`, `dragged` and `added` as the server takes them, or a whole new `text`.
  // Edits of one `gesture` are undone together.
  change(edit) {
    const last = this.#queue.at(-1);
    if (edit.dragged && last?.dragged && last.gesture === edit.gesture) {
      Object.assign(last.dragged, edit.dragged);
      return this.#sending;
    }
    return this.#add(edit);
  }

  undo = () => this.#add({ from: this.#past, to: this.#future });
  redo = () => this.#add({ from: this.#future, to: this.#past });

  // Calls `send` after a pause in the typing in `input`, or at once with no delay.
  typed(input, send, delay = 0) {
    clearTimeout(input.timer);
    input.flush = () => {
      clearTimeout(input.timer);
      this.#typing.delete(input);
      send();
    };
    if (!delay) return input.flush();
    this.#typing.add(input);
    input.timer = setTimeout(input.flush, delay);
    this.dispatchEvent(new Event("pending"));
  }

  isTyping = (input) => this.#typing.has(input);

  async caughtUp() {
    for (const input of this.#typing) input.flush();
    while (this.#sending) await this.#sending;
  }

  #add(edit) {
    this.#queue.push(edit);
    this.#sending ??= Promise.resolve().then(() => this.#send());
    this.dispatchEvent(new Event("pending"));
    return this.#sending;
  }

  async #send() {
    while (this.#queue.length) {
      const edit = this.#queue.shift();
      const refusal = await this.#apply(edit).catch((error) => error.message);
      if (!this.#queue.length) this.#sending = null;
      this.dispatchEvent(new CustomEvent("change", { detail: { ...edit, refusal } }));
      if (!this.#sending) return;
    }
  }

  async #apply(edit) {
    const before = { text: this.text, source: this.source, saved: this.saved };
    const { text, source, saved } = { ...before, ...edit, ...edit.from?.at(-1) };
    const { typed, dragged, added } = edit;
    const draft = { text, file: source.file, launched: source.launched };
    const answer = await server.edit({ draft, typed, dragged, added });
    if (edit.from) {
      if (edit.from.pop()) edit.to.push(before);
      this.#gesture = null;
    } else if (answer.text !== before.text || edit.loaded) {
      const continued = edit.gesture && edit.gesture === this.#gesture;
      if (!continued && before.text) this.#past.push(before);
      this.#past.splice(0, this.#past.length - MOST_UNDONE);
      this.#future.length = 0;
      this.#gesture = edit.gesture;
    }
    Object.assign(this, answer, { source });
    if (source !== before.source) this.saved = edit.loaded ? text : saved;
  }
}
