// Requests to the local server. Each failure is an Error whose message is for the user.

const GONE = "strutfit does not answer. Start `strutfit app` again on this port; the wall is kept.";

async function request(address, options) {
  const response = await fetch(`api/${address}`, options).catch(() => null);
  if (!response) throw new Error(GONE);
  if (!response.ok) throw new Error(await response.text());
  return response;
}

const posting = (body, type) => ({ method: "POST", headers: { "Content-Type": type }, body });
const asJson = (asked) => posting(JSON.stringify(asked), "application/json");

export const start = async () => (await request("start")).json();
export const edit = async (asked) => (await request("edit", asJson(asked))).json();
export const open = async (bytes) =>
  (await request("open", posting(bytes, "application/octet-stream"))).json();

async function* lines(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ;) {
    const read = await reader.read().catch(() => null);
    if (!read) throw new Error(GONE);
    if (read.done) return;
    const [first, ...others] = read.value.split("\n");
    rest += first;
    for (const next of others) {
      yield rest;
      rest = next;
    }
  }
}

// Runs a job, and calls `heard.KIND(content)` for each thing that it says, a failure being a
// `fault`. Aborting the signal kills the job, after which nothing more is heard.
export async function job(name, asked, signal, heard) {
  try {
    for await (const line of lines(await request(name, { ...asJson(asked), signal }))) {
      if (signal.aborted) return;
      for (const [kind, content] of Object.entries(JSON.parse(line))) heard[kind]?.(content);
    }
  } catch (error) {
    if (!signal.aborted) heard.fault({ key: "", message: error.message });
  }
}
