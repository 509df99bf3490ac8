// Joins the parts of the page: an edit changes the draft, and all else follows that.

import { showAnswer, showGlance, standing } from "./answer.js";
import { connectControls } from "./controls.js";
import { byId, el, fill, say } from "./dom.js";
import { Draft } from "./draft.js";
import { connectFiles, load } from "./files.js";
import { Form } from "./form.js";
import { showFreshness } from "./freshness.js";
import { Live } from "./live.js";
import { notify } from "./notices.js";
import { plain } from "./numbers.js";
import { Openings } from "./openings.js";
import { showPublished } from "./published.js";
import { Pushover } from "./pushover.js";
import * as server from "./server.js";
import { Source } from "./source.js";
import { Stage } from "./stage.js";

const start = await server.start();
const draft = new Draft();
const openings = new Openings(draft);
const form = new Form(start.form, draft, (kind) => openings.add(kind));
const source = new Source(draft);
const stage = new Stage(openings);
const live = new Live(draft);
const pushover = new Pushover(draft);

const liveFault = () => (draft.matches(live.fault?.asked) ? live.fault : null);

function reveal(key) {
  source.choose(!key);
  if (key) form.reveal(key);
  else byId("text").focus();
}

function showStatus() {
  const current = [live.fit, live.published].every((each) => draft.matches(each?.asked));
  const failed = !draft.wall || liveFault();
  const state = !draft.settled ? "updating" : failed ? "stale" : current ? "current" : "updating";
  showFreshness(state, live.fit, live.stage);
}

function showFaults() {
  const faults = [...draft.faults, liveFault()].filter(Boolean);
  form.showFaults([...faults, pushover.fault].filter(Boolean));
  const [first] = faults;
  const findable = first && (first.key || !draft.wall);
  const button = el("button", { class: "link", onclick: () => reveal(first.key) }, "Show me");
  say(byId("problem"), first?.message, findable && [" ", button]);
}

// Laying out a card takes as long as a fit, so each is made again only for a new answer.
function whenNew(show, id) {
  let shown;
  return (answer) => answer !== shown && show(byId(id), (shown = answer));
}

const answerCard = whenNew(showAnswer, "answer");
const publishedCard = whenNew(showPublished, "published");

function showResults() {
  const found = standing(pushover.derived, live.fit);
  stage.showResults(pushover.state ?? live.fit, found?.strut);
  answerCard(found);
  publishedCard(live.published);
  showGlance(byId("glance"), found);
  pushover.show();
  showFaults();
  showStatus();
}

let shownSource = null;

function showDraft({ detail: edit }) {
  const { wall } = draft;
  if (edit.refusal) notify(edit.refusal, { fault: true });
  const afresh = draft.source !== shownSource;
  shownSource = draft.source;
  if (afresh) pushover.clear();
  live.follow(afresh);
  openings.follow(edit);
  if (wall || afresh) {
    document.title = `${wall?.name ?? draft.source.file} – strutfit`;
    fill(byId("name"), wall?.name ?? draft.source.file);
    byId("stage").classList.toggle("blank", !wall);
  }
  if (wall) stage.showWall(wall);
  const factor = (wall ?? live.fit)?.modulus_factor;
  fill(byId("factor-value"), factor ? plain(factor) : "–");
  if (draft.settled || edit.dragged) form.show(Boolean(edit.from || edit.loaded || edit.refusal));
  source.show(edit);
  byId("undo").disabled = !draft.canUndo;
  byId("redo").disabled = !draft.canRedo;
  showResults();
}

draft.addEventListener("pending", showStatus);
draft.addEventListener("change", showDraft);
live.addEventListener("change", showResults);
pushover.addEventListener("change", showResults);
byId("factor").addEventListener("click", () => reveal("fem.modulus_factor"));
for (const kind of ["window", "door"]) {
  byId(`add-${kind}`).addEventListener("click", () => openings.add(kind));
}
connectFiles(draft, pushover, start.starters);
connectControls(draft);
fill(byId("version"), `strutfit ${start.version}`);
if (start.fault) notify(start.fault, { fault: true });
load(draft, start.wall ?? { text: start.starters.wall, file: "wall.toml" });
