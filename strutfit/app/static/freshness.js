// Says whether the results are of the wall as it stands, and greys them when they are not.

import { byId, fill } from "./dom.js";

const WORDS = { current: "Up to date", updating: "Updating…", stale: "Out of date" };
const LATE = 350; // ms. While answers come faster than this, as in a drag, they are not greyed.

let timer = 0;
let latest = null;

// `state` is a key of WORDS, and `answer` is the newest that the page has.
export function showFreshness(state, answer, stage) {
  const { dataset, classList } = document.body;
  if (state !== dataset.results || answer !== latest) {
    const wasStale = classList.contains("stale") && answer === latest;
    classList.toggle("stale", state === "stale" || (state === "updating" && wasStale));
    clearTimeout(timer);
    if (state === "updating") timer = setTimeout(() => classList.add("stale"), LATE);
  }
  [dataset.results, latest] = [state, answer];
  fill(byId("status"), WORDS[state], state === "updating" && stage && ` ${stage}`);
}
