// The form: built from the schema that the server sends, and filled from the wall file's text.

import { byId, el, fill, say } from "./dom.js";

const PAUSE = 350; // ms in the typing, before a value is tried
const PAUSE_EMPTY = 1500; // an emptied field is mostly about to be filled again

export class Form {
  #draft;
  #addOpening;
  #root = byId("form");
  #lists = [];
  #reported = "";

  constructor(schema, draft, addOpening) {
    this.#draft = draft;
    this.#addOpening = addOpening;
    const section = (node) => this.#section(node, node.key, node.common);
    fill(
      this.#root,
      schema.children.filter((node) => node.common).map(section),
      el("h3", {}, "Further parts"),
      schema.children.filter((node) => !node.common).map(section),
    );
  }

  // `outright` also replaces the text of the field that is being typed in.
  show(outright) {
    const { values, wall } = this.#draft;
    this.#root.disabled = !values;
    if (!values) return;
    for (const list of this.#lists) list.resize(values[list.key] ?? 0);
    for (const input of this.#root.querySelectorAll("[name]")) {
      const busy = input.tagName === "INPUT" && input === document.activeElement;
      if (outright || !(busy || this.#draft.isTyping(input))) put(input, values[input.name] ?? "");
      if (wall) suggest(input, wall.defaults[input.name]);
    }
    for (const fold of this.#root.querySelectorAll("details")) {
      const given = [...fold.querySelectorAll("[name]")].filter((input) => input.value).length;
      fill(fold.querySelector(".count"), given > 0 && `${given} set`);
    }
    for (const button of this.#root.querySelectorAll("[data-removes]")) {
      button.hidden = !values[button.dataset.removes];
    }
  }

  showFaults(faults) {
    for (const place of this.#root.querySelectorAll(".fault")) say(place);
    for (const input of this.#root.querySelectorAll("[aria-invalid]")) input.ariaInvalid = null;
    const reported = JSON.stringify(faults.map((fault) => fault.key));
    for (const { key, message } of faults) {
      const holder = this.#holder(key);
      if (!holder) continue;
      const place = holder.querySelector(":scope > .fault");
      say(place, place.textContent && `${place.textContent} `, message);
      if (holder.matches(".field")) holder.querySelector("[name]").ariaInvalid = "true";
      if (reported !== this.#reported) unfold(place);
    }
    this.#reported = reported;
  }

  // Brings the field or table with this key into sight.
  reveal(key) {
    const holder = this.#holder(key);
    if (!holder) return;
    unfold(holder);
    holder.scrollIntoView({ block: "center" });
    holder.querySelector("[name]")?.focus({ preventScroll: true });
  }

  // The key's own field, or else the nearest table that would hold it.
  #holder(key) {
    const holders = [...this.#root.querySelectorAll("[data-key]")];
    return holders.findLast(({ dataset }) => `${key}.`.startsWith(`${dataset.key}.`));
  }

  #section(node, key, open) {
    const body = node.kind === "list" ? this.#list(node, key) : this.#fields(node, key);
    const remove = node.optional && !node.common && this.#remover(key, "Remove all of this");
    remove && (remove.dataset.removes = key);
    const fault = el("p", { class: "fault", hidden: true });
    return el("details", { "data-key": key, open }, summary(node.label), fault, body, remove);
  }

  #fields(table, key) {
    const made = (node) =>
      node.children.length
        ? this.#section(node, `${key}.${node.key}`, false)
        : this.#field(node, `${key}.${node.key}`);
    const rest = table.children.filter((node) => !node.common);
    return [
      table.children.filter((node) => node.common).map(made),
      rest.length > 0 && el("details", { class: "more" }, summary("More"), rest.map(made)),
    ];
  }

  #list(node, key) {
    const entries = el("div");
    const entry = (index) =>
      el(
        "div",
        { class: "entry", "data-key": `${key}.${index}` },
        el(
          "p",
          { class: "row" },
          el("code", {}, `${key}.${index}`),
          this.#remover(`${key}.${index}`),
        ),
        el("p", { class: "fault", hidden: true }),
        this.#fields(node, `${key}.${index}`),
      );
    const resize = (count) => {
      while (entries.children.length > count) entries.lastChild.remove();
      while (entries.children.length < Math.min(count, 50)) {
        entries.append(entry(entries.children.length));
      }
    };
    this.#lists.push({ key, resize });
    const adder = (text, onclick) => el("button", { class: "link", onclick }, text);
    const adders =
      key === "openings"
        ? ["window", "door"].map((kind) => adder(`Add a ${kind}`, () => this.#addOpening(kind)))
        : adder("Add one", () => this.#draft.change({ added: key }));
    return [entries, el("p", { class: "adders" }, adders)];
  }

  #remover(key, text = "Remove") {
    // A second click, before the first is answered, would remove the next entry.
    const onclick = () => this.#draft.settled && this.#draft.change({ typed: { [key]: "" } });
    const onpointerdown = () => this.#draft.caughtUp();
    return el("button", { class: "link", onclick, onpointerdown, title: `Remove ${key}` }, text);
  }

  #field(node, key) {
    const shared = { name: key, id: `field-${key}`, "aria-describedby": `fault-${key}` };
    const input =
      node.kind === "choice"
        ? el(
            "select",
            shared,
            ["", ...node.choices].map((choice) => new Option(choice, choice)),
          )
        : el("input", { ...shared, autocomplete: "off", autocapitalize: "off", maxlength: 2000 });
    input.spellcheck = false;
    input.dataset.example = node.example && `as ${node.example}`;
    let gesture = {};
    const send = () => this.#draft.change({ typed: { [key]: input.value }, gesture });
    const pause = () => (input.value.trim() ? PAUSE : PAUSE_EMPTY);
    input.addEventListener("input", () => this.#draft.typed(input, send, pause()));
    input.addEventListener("change", () => {
      if (this.#draft.isTyping(input)) this.#draft.typed(input, send);
      gesture = {};
    });
    input.addEventListener("blur", () => this.#draft.isTyping(input) && input.flush());
    return el(
      "div",
      { class: "field", "data-key": key },
      el("label", { for: input.id, title: key }, node.label, symbol(node)),
      input,
      el("span", { class: "unit" }, node.unit.replace("3", "³")),
      el("p", { class: "fault", id: `fault-${key}`, hidden: true }),
    );
  }
}

const summary = (title) => el("summary", {}, title, el("span", { class: "count" }));

// A key such as fm is the engineer's own name for the thing.
const symbol = ({ key }) => key.length <= 2 && key !== "at" && el("i", {}, ` ${key}`);

function put(input, text) {
  if (input.tagName === "SELECT") {
    // A choice in another spelling, or one that is wrong, is shown as the file has it.
    input.querySelector(".foreign")?.remove();
    const known = [...input.options].find((option) => option.value === text.toLowerCase());
    if (known) text = known.value;
    else input.append(el("option", { class: "foreign", value: text }, text));
    input.classList.toggle("unset", !text);
  }
  if (input.value !== text) input.value = text;
  // The unit beside a field is that of bare numbers, and would contradict one that is typed.
  input.classList.toggle("own-unit", Number.isNaN(Number(text)));
}

function suggest(input, fallback) {
  const [node, property, text] =
    input.tagName === "SELECT"
      ? [input.options[0], "text", fallback ? `${fallback} (default)` : ""]
      : [input, "placeholder", fallback ?? input.dataset.example];
  if (node[property] !== text) node[property] = text;
}

function unfold(node) {
  for (let fold = node.closest("details"); fold; fold = fold.parentNode.closest("details")) {
    fold.open = true;
  }
}
