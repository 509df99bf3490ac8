// Runs tasks one at a time, and of those that wait, only the newest. So answers come in order.

const PATIENCE = 1000; // ms. Killing a job costs a worker's start, so a quick one is let finish.
const QUIET = 300; // ms with no newer task, so that a drag does not kill job after job

export class Latest {
  #running = null;
  #waiting = null;
  #timer = 0;

  // `task` is given the signal that aborts it. With none, it only drops what is outdated.
  run(task = null) {
    this.#waiting = task;
    clearTimeout(this.#timer);
    if (!this.#running) return this.#next();
    const { controller, since } = this.#running;
    const left = PATIENCE - (performance.now() - since);
    this.#timer = setTimeout(() => controller.abort(), Math.max(left, QUIET));
  }

  async #next() {
    clearTimeout(this.#timer);
    const task = this.#waiting;
    this.#waiting = null;
    this.#running = task && { controller: new AbortController(), since: performance.now() };
    if (!task) return;
    try {
      await task(this.#running.controller.signal);
    } finally {
      this.#next();
    }
  }
}
