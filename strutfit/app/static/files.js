// New, Open, Save and Download. Files pass through the browser: the server touches no folder.

import { byId, el } from "./dom.js";
import { dismiss, notify } from "./notices.js";
import { unpacked } from "./numbers.js";
import * as server from "./server.js";

const MOST_BYTES = 2 ** 20;

function offer(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function load(draft, opened) {
  dismiss(); // any notice was about the file before
  if (opened.notes?.length) notify(opened.notes);
  return draft.load(opened);
}

async function open(draft, file) {
  try {
    // One byte more than a wall file may have is enough for the server to refuse it.
    const opened = await server.open(await file.slice(0, MOST_BYTES + 1).arrayBuffer());
    await load(draft, { ...opened, file: file.name });
  } catch (error) {
    notify(`${file.name}: ${error.message}`, { fault: true });
  }
}

export async function save(draft) {
  await draft.caughtUp();
  const { text, source } = draft;
  offer(source.file, source.crlf ? text.replaceAll("\n", "\r\n") : text);
  draft.saved = text;
}

async function download(draft, pushover, kind, title) {
  await draft.caughtUp();
  if (!draft.wall) return notify("Fix the wall's input first.", { fault: true });
  const controller = new AbortController();
  const notice = notify(`Making: ${title}`, { cancel: () => controller.abort() });
  const stem = draft.source.file.replace(/\.[^.]*$/, "");
  const asked = {
    draft: draft.asked,
    derivation: pushover.token,
    download: kind,
    linear: byId("linear").checked,
    decimal_comma: byId("decimal-comma").checked,
  };
  await server.job("download", asked, controller.signal, {
    stage: (work) => notice.update([`Making: ${title}`, work]),
    progress: ({ status }) => notice.update([`Making: ${title}`, `Pushover: ${status}`]),
    fault: ({ message }) => notify(message, { fault: true }),
    file: ({ name, content, notes }) => {
      offer(`${stem}-${name}`, unpacked(content, Uint8Array));
      if (!draft.matches(asked.draft)) notes.push("It is of the wall before your last change.");
      if (notes.length) notify([`Downloaded ${stem}-${name}`, ...notes]);
    },
  });
  notice.remove();
}

export function connectFiles(draft, pushover, starters) {
  for (const button of document.querySelectorAll("[data-starter]")) {
    const name = button.dataset.starter;
    button.addEventListener("click", () =>
      draft.load({ text: starters[name], file: `${name}.toml` }),
    );
  }
  for (const button of document.querySelectorAll("[data-download]")) {
    const title = button.firstChild.textContent.trim();
    button.addEventListener("click", () =>
      download(draft, pushover, button.dataset.download, title),
    );
  }
  byId("save").addEventListener("click", () => save(draft));
  byId("open").addEventListener("click", () => byId("chooser").click());
  byId("chooser").addEventListener("change", async ({ target }) => {
    if (target.files.length) await open(draft, target.files[0]);
    target.value = ""; // so that the same file can be opened again
  });
  for (const kind of ["dragover", "drop"]) {
    addEventListener(kind, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      if (kind === "drop") open(draft, event.dataTransfer.files[0]);
    });
  }
  addEventListener("beforeunload", (event) => draft.text !== draft.saved && event.preventDefault());
}
