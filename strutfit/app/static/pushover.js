// Runs the pushover and the derivation, draws its curves as they grow, and picks a point of them.

import { drawChart } from "./chart.js";
import { byId, el, facts, fill, say } from "./dom.js";
import { Latest } from "./latest.js";
import { clamp, digits } from "./numbers.js";
import { job } from "./server.js";

const INVITATION = "Cracks the wall, and fits the strut's strength too.";
const STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

export class Pushover extends EventTarget {
  #draft;
  #run = null; // what was asked, the curves so far, and in the end what was `derived`
  #controller = null;
  #states = new Latest();
  #point = null; // of the reference's curve, or null for the elastic stresses
  #state = null;
  #frame = 0;

  constructor(draft) {
    super();
    this.#draft = draft;
    byId("run").addEventListener("click", () => this.#start());
    byId("cancel").addEventListener("click", () => this.#controller?.abort());
    byId("to-elastic").addEventListener("click", () => this.#choose(null));
    byId("sway").addEventListener("input", ({ target }) => {
      const gaps = this.#run.curves.reference.map(([sway]) => Math.abs(sway - target.value));
      this.#choose(gaps.indexOf(Math.min(...gaps)));
    });
    byId("sway").addEventListener("keydown", (event) => {
      if (!(event.key in STEPS)) return;
      event.preventDefault();
      const last = this.#run.curves.reference.length - 1;
      this.#choose(clamp((this.#point ?? 0) + STEPS[event.key], 0, last));
    });
    new ResizeObserver(() => this.#chart()).observe(byId("chart"));
  }

  // Each of these is null unless it is of the wall as it now stands.
  get #current() {
    return this.#draft.matches(this.#run?.asked) ? this.#run : null;
  }

  get derived() {
    return this.#current?.derived ?? null;
  }

  get token() {
    return this.derived && this.#run.token;
  }

  get state() {
    return this.derived && this.#state;
  }

  get fault() {
    return this.#current?.fault ?? null;
  }

  // Forgets a run of another file.
  clear() {
    this.#controller?.abort();
    this.#run = this.#point = this.#state = null;
  }

  async #start() {
    await this.#draft.caughtUp();
    const { wall, asked } = this.#draft;
    if (!wall || this.#controller) return;
    const furthest = (wall.drift_percent / 100) * wall.height;
    const run = { asked, furthest, height: wall.height, curves: {}, status: "Starting" };
    [this.#run, this.#point, this.#state] = [run, null, null];
    const { signal } = (this.#controller = new AbortController());
    this.#changed();
    byId("cancel").focus({ preventScroll: true });
    await job("derive", { draft: asked }, signal, {
      stage: (work) => this.#advance(run, { status: `This will take a while: ${work}` }),
      progress: ({ fraction, status, curve, point }) => {
        // A pushover that is made again starts its curve again.
        if (point?.[0] < run.curves[curve]?.at(-1)[0]) run.curves[curve] = [];
        if (point) (run.curves[curve] ??= []).push(point);
        this.#advance(run, { fraction, status: fraction < 1 ? status : "Fitting the strut" });
      },
      token: (token) => (run.token = token),
      derived: (derived) => Object.assign(run, { derived, curves: derived.curves }),
      fault: (fault) => (run.fault = fault),
    });
    this.#controller = null;
    run.status = run.derived || run.fault ? "" : "Cancelled. The curve is only as far as it got.";
    const { events, curves } = run.derived ?? {};
    if (this.derived) this.#choose(events.peak ?? curves.reference.length - 1);
    else this.#changed();
  }

  #advance(run, changes) {
    Object.assign(run, changes);
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.show();
    });
  }

  #choose(point) {
    const run = this.#run;
    this.#point = point;
    if (point === null) this.#state = null;
    this.#changed();
    if (point === null) return;
    const asked = { draft: run.asked, derivation: run.token, point };
    const heard = {
      state: (state) => {
        if (run !== this.#run || this.#point === null) return;
        this.#state = { ...state, modulus_factor: run.derived.modulus_factor };
        run.fault = null;
        this.#changed();
      },
      fault: (fault) => {
        run.fault = fault;
        this.#choose(null);
      },
    };
    this.#states.run((signal) => job("state", asked, signal, heard));
  }

  #changed() {
    this.dispatchEvent(new Event("change"));
  }

  show() {
    const [run, running] = [this.#run, Boolean(this.#controller)];
    const drawn = Boolean(run?.curves.reference);
    const stale = drawn && !this.#current;
    const point = this.derived && run.curves.reference[this.#point];
    byId("pushover").dataset.stale = stale;
    byId("run-stale").hidden = !stale;
    byId("run").hidden = running;
    byId("run").disabled = !this.#draft.wall;
    byId("cancel").hidden = byId("run-progress").hidden = !running;
    if (run?.fraction === undefined) byId("run-progress").removeAttribute("value");
    else byId("run-progress").value = run.fraction;
    fill(byId("run-status"), run?.status || (!drawn && INVITATION));
    say(byId("run-fault"), this.fault?.message);
    byId("curves").hidden = !drawn;
    byId("to-elastic").hidden = !point;
    byId("sway").disabled = !this.derived;
    if (!drawn) return;
    Object.assign(byId("sway"), { max: run.furthest, value: point?.[0] ?? 0 });
    const place = ([sway, load]) =>
      `${digits(load, 4)} kN at ${digits(sway)} mm (${digits((100 * sway) / run.height)} % drift)`;
    const said = point ? place(point) : this.derived ? "Slide to see the cracks at any sway." : "";
    byId("sway").ariaValueText = byId("sway-value").value = said;
    fill(byId("run-facts"), run.derived && summary(run.derived));
    this.#chart();
  }

  #chart() {
    if (byId("curves").hidden) return;
    const { curves, furthest, derived } = this.#run;
    const events = Object.entries(derived?.events ?? {});
    const marks = Object.fromEntries(events.map(([name, at]) => [name, curves.reference[at]]));
    const cursor = this.derived && curves.reference[this.#point];
    drawChart(byId("chart"), byId("chart-key"), { curves, furthest, marks, cursor });
  }
}

function summary({ peak, peak_interval: interval, peak_estimates: estimates, stopped }) {
  const load = (kN) => `${digits(kN, 4)} kN`;
  const range = interval ? `${digits(interval[0])} to ${digits(interval[1])} kN` : "none";
  const meaning = interval ? "where 90 % of measured peaks should lie" : "no tests support one";
  return facts([
    ["Peak", peak ? load(peak) : "not reached"],
    peak && ["Interval", range, el("small", {}, meaning)],
    ["Stopped", stopped],
    ...Object.entries(estimates).map(([name, kN]) => [name, load(kN)]),
  ]);
}
