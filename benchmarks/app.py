"""How soon `strutfit app` redraws a change, beside the fit alone. Needs the `peers` extra.

Run from the checkout, with Chromium on PATH: python benchmarks/app.py
"""

import shutil
import subprocess
import sys
from pathlib import Path
from statistics import median
from time import perf_counter

from playwright.sync_api import sync_playwright

import strutfit

SAMPLES = Path(__file__).resolve().parents[1] / "meshes"
WALLS = ("solid", "window", "window-reinforced", "door-and-window")
ROUNDS, WARMING = 30, 5

# From Enter in a field, to the frame after the one that shows the strut, the contours and the
# published widths of the new wall.
REDRAW = """(height) => new Promise((done) => {
  const field = document.querySelector('[name="wall.height"]');
  const start = performance.now();
  field.value = height;
  for (const kind of ["input", "change"]) field.dispatchEvent(new Event(kind));
  new MutationObserver((_, observer) => {
    if (document.body.dataset.results !== "current") return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
  }).observe(document.body, { attributes: true });
})"""


def measure(page, path):
    """Median ms of the fit and of the redraw. They take turns, on a wall that neither has seen."""
    wall, rounds = strutfit.load(path), []
    for step in range(1, WARMING + ROUNDS + 1):
        changed = strutfit.change(wall, {"wall.height": wall.height + step})
        start = perf_counter()
        width = strutfit.fit(changed).strut.width
        fit = 1000 * (perf_counter() - start)
        rounds.append((fit, page.evaluate(REDRAW, changed.height)))
        assert abs(float(page.inner_text("#width")) / width - 1) < 1e-3
        page.wait_for_selector("#caption:has-text('Peaks')")  # at rest again
    return map(median, zip(*rounds[WARMING:], strict=True))


def main():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=["--disable-quic"])
        for name in WALLS:
            path = SAMPLES / f"{name}.toml"
            command = [sys.executable, "-m", "strutfit", "app", path, "--no-browser", "--port=0"]
            with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
                try:
                    page = browser.new_page(viewport={"width": 1440, "height": 900})
                    page.goto(server.stdout.readline().split()[-1])
                    page.wait_for_selector("[data-results=current]", timeout=120_000)
                    fit, redraw = measure(page, path)
                    page.close()
                finally:
                    server.terminate()
            target = 3 * fit + 100
            verdict = "met" if redraw <= target else "MISSED"
            print(
                f"=> {name}: fit {fit:.0f} ms, redraw {redraw:.0f} (target {target:.0f}: {verdict})"
            )


if __name__ == "__main__":
    main()
