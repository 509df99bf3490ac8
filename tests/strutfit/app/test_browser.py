"""The page in Chromium, used as an engineer would."""

import json
import re
import shutil
import tomllib
import zipfile

import pytest
from page import running, text_of
from support import SAMPLES

import strutfit

pytestmark = pytest.mark.peer

NAME = "<img src=x onerror=alert(1)></script><b>Bay \"1\" [é] & 'x'"
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}
PATIENCE = 180_000  # ms: the first pushover compiles


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect, sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "Chromium is not on PATH"
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=["--disable-quic"])


@pytest.fixture(scope="module")
def app():
    with running() as started:
        yield started


class User:
    def __init__(self, page, folder):
        self.page, self.folder = page, folder

    def expect(self, selector):
        from playwright.sync_api import expect

        return expect(self.page.locator(selector))

    def waits(self, state="current"):
        self.expect("body").to_have_attribute("data-results", state)

    def types(self, key, text, state="current"):
        field = self.page.locator(f'[name="{key}"]')
        for fold in field.locator("xpath=ancestor::details").all():
            if fold.get_attribute("open") is None:
                fold.locator("> summary").click()
        if field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(text)
        else:
            field.fill(text)
            field.press("Enter")
        if state:
            self.waits(state)

    def reads(self, *keys):
        return [self.page.input_value(f'[name="{key}"]') for key in keys]

    def adds(self, kind):
        self.page.click(f"#add-{kind}")
        self.expect(f'.opening[data-kind="{kind}"]:focus').to_be_visible()
        self.waits()

    def opens(self, content, name="opened.toml", state="current"):
        content = content if isinstance(content, bytes) else content.encode()
        file = {"name": name, "mimeType": "text/plain", "buffer": content}
        with self.page.expect_response("**/api/edit"):
            self.page.set_input_files("#chooser", file)
        self.waits(state)

    def downloads(self, kind=None):
        """The wall file, if no other kind."""
        with self.page.expect_download() as download:
            if kind:
                self.page.click("#downloads summary")
            self.page.click(f'[data-download="{kind}"]' if kind else "#save")
        download.value.save_as(path := self.folder / download.value.suggested_filename)
        return path

    def middle(self, selector):
        box = self.page.locator(selector).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def scale(self):
        """px to the mm, from the starter's panel."""
        return self.page.locator("#under .masonry").bounding_box()["width"] / 2850

    def drags(self, selector, right, up):
        (x, y), scale, mouse = self.middle(selector), self.scale(), self.page.mouse
        mouse.move(x, y)
        mouse.down()
        mouse.move(x + scale * right, y - scale * up, steps=12)
        mouse.up()
        self.waits()

    @property
    def width(self):
        return float(self.page.inner_text("#width"))


def is_fault(said):
    """The console tells of a breach of the policy, but also of each request that is refused."""
    return said.type == "error" and "Failed to load" not in said.text


@pytest.fixture
def visit(browser, tmp_path):
    """No visit may raise an error, open a dialog, or fetch from anywhere else."""
    contexts, faults = [], []

    def new_user(app, **device):
        contexts.append(
            browser.new_context(**device or {"viewport": {"width": 1440, "height": 900}})
        )
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("console", lambda said: is_fault(said) and faults.append(said.text))
        page.on("request", lambda sent: app.address in sent.url or faults.append(sent.url))
        page.goto(app.address)
        user = User(page, tmp_path)
        user.waits()
        return user

    yield new_user
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def user(visit, app):
    return visit(app)


def shown(width):
    """To the page's four digits."""
    return pytest.approx(width, rel=5e-4)


def test_a_wall_with_a_door_from_nothing_has_the_commands_width_and_export(user, run):
    user.types("wall.span", "4 m")
    user.types("masonry.fm", "30 kgf/cm2")
    user.adds("door")
    user.types("openings.0.left", "50 cm")
    user.types("openings.0.confinement", "ring")
    file = user.downloads()
    wall = strutfit.load(file)
    assert (wall.span, wall.openings[0].kind, wall.openings[0].box.left) == (4000, "door", 575)
    assert user.width == shown(run("fit", file, "--json").json["strut"]["width_mm"])
    user.expect("#factor").to_have_text("Modulus factor 0.1")
    for row in run("formulas", file, "--json").json["formulas"]:
        user.expect("#published").to_contain_text(
            re.compile(rf"{re.escape(row['name'])}\W*{row['stiffness_width_mm']:.0f}")
        )

    assert run("export", file, "--to", "sap2000", "--out", user.folder / "out").code == 0
    expected = (user.folder / "out/sap2000_model.s2k").read_bytes()
    assert user.downloads("sap2000").read_bytes() == expected
    user.expect("#notices").to_contain_text("For NONLINEAR analysis only")


def test_the_value_under_the_pointer_and_its_colour(user):
    user.adds("window")
    reference, page = strutfit.solve(user.downloads()), user.page
    page.uncheck("#show-strut")
    panel, scale = page.locator("#under .masonry").bounding_box(), user.scale()
    for layer, component, x, y in (
        ("masonry", "S12", 450, 1500),
        ("masonry", "S22", 2700, 300),
        ("concrete", "SMin", 3000, 400),
    ):
        page.select_option("#layer", layer)
        page.get_by_role("button", name=component).click()
        place = panel["x"] + scale * (x - 75), panel["y"] + panel["height"] - scale * y
        page.mouse.move(*place)
        said = page.text_content("#reading").replace("−", "-")
        found = re.fullmatch(rf"{component} = (\S+) MPa at x = (\S+), y = (\S+) mm", said)
        value, *point = map(float, found.groups())
        assert point == pytest.approx([x, y], abs=10)
        assert value == pytest.approx(reference.stress(component, layer).at(*point), rel=0.02)

        colour, colours, labels = page.evaluate(
            """([x, y]) => {
              const canvas = document.getElementById("paint");
              const { left, top } = canvas.getBoundingClientRect();
              const [r, g, b] = canvas.getContext("2d").getImageData(x - left, y - top, 1, 1).data;
              const bands = [...document.querySelectorAll(".bands div")];
              return [`rgb(${r}, ${g}, ${b})`, bands.map((band) => band.style.backgroundColor),
                      bands.map((band) => band.textContent.replace("−", "-"))];
            }""",
            place,
        )
        zero, last = labels.index("0"), max(i for i, label in enumerate(labels) if label)
        step = float(labels[last]) / (last - zero)
        assert colours.index(colour) - zero + 0.5 == pytest.approx(value / step, abs=0.6)
    peaks = strutfit.stresses(reference).peaks["concrete"]["SMin"]
    user.expect("#caption").to_contain_text(f"Peaks −{-peaks.min.value:#.3g} to")


def test_an_opening_follows_the_mouse_and_the_keyboard(user):
    user.adds("window")
    keys = [f"openings.0.{key}" for key in ("left", "sill", "width", "height")]

    def placed():
        return [float(text) for text in user.reads(*keys)]

    assert placed() == [825, 950, 1200, 1000]
    user.drags(".opening", -405, 300)
    assert placed() == pytest.approx([420, 1250, 1200, 1000], abs=10)
    user.drags('[data-grip="se"]', 200, -150)
    assert placed() == pytest.approx([420, 1100, 1400, 1150], abs=20)
    user.drags(".opening", -1000, 0)
    left, sill, width, height = placed()
    assert left == 0
    for key in ("ArrowRight", "ArrowRight", "Alt+ArrowDown", "Shift+ArrowLeft", "Shift+ArrowUp"):
        user.page.keyboard.press(key)
    user.waits()
    assert placed() == [100, sill - 10, width - 50, height + 50]
    assert user.width == shown(strutfit.fit(user.downloads()).strut.width)

    user.adds("door")
    user.drags('[data-kind="door"]', -1500, 0)
    window, door = strutfit.load(user.downloads()).openings  # it stopped short of an overlap
    assert window.box.right <= door.box.left < window.box.right + 150
    user.page.locator('[data-kind="window"]').press("Delete")
    user.expect(".opening").to_have_count(1)
    assert user.reads("openings.0.kind") == ["door"]
    user.page.keyboard.press("Control+z")
    user.expect(".opening").to_have_count(2)


def test_on_a_phone(visit, app):
    user = visit(app, **PHONE)
    user.adds("door")
    (x, y), scale, page = user.middle(".opening"), user.scale(), user.page
    touch = page.context.new_cdp_session(page)
    for kind, mm in (("touchStart", 0), ("touchMove", 300), ("touchMove", 600), ("touchEnd", None)):
        points = [] if mm is None else [{"x": x + scale * mm, "y": y}]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    user.expect('[name="openings.0.left"]').to_have_value(re.compile(r"15[6-9]0"))
    user.types("wall.name", NAME * 3)
    user.types("strut.base", "pinned")
    assert page.evaluate("scrollY") > 740
    assert page.evaluate("[innerWidth, document.documentElement.scrollWidth]") == [360, 360]
    for selector in ("#factor", "#glance"):
        user.expect(selector).to_be_in_viewport(ratio=1)


def test_a_pushover_its_cracks_and_its_downloads(user, run):
    user.adds("door")
    file, page = user.downloads(), user.page
    page.click("#run")
    user.expect("#caption").to_contain_text("Pushover, at")
    expected = run("fit", file, "--set", "strut.match=both", "--json").json
    assert user.width == shown(expected["strut"]["width_mm"])
    user.expect("#run-facts").to_contain_text(f"{expected['reference']['peak_kN']:#.4g} kN")
    user.expect("#warnings li").to_have_text(expected["warnings"])
    user.expect("#scale").to_contain_text("Cracks, up to")
    page.locator("#sway").press("Home")
    user.expect("#scale").to_have_text("No cracks yet")
    page.locator("#sway").click()
    user.expect("#caption").to_contain_text(re.compile(r"Pushover, at 5\d\.\d mm"))

    with zipfile.ZipFile(user.downloads("figures")) as figures:
        assert {"S12.png", "strut.svg", "curves.png"} <= set(figures.namelist())
        assert json.loads(figures.read("fit.json"))["strut"] == expected["strut"]
    assert 'match = "both"' in user.downloads("report").read_text("utf-8").replace("&quot;", '"')

    user.types("wall.thickness", "120")
    user.expect("#run-stale").to_be_visible()
    user.expect("#caption").to_contain_text("Elastic")
    assert user.width == shown(strutfit.fit(user.downloads()).strut.width)
    page.click("#undo")
    user.expect("#run-stale").to_be_hidden()


def test_a_pushover_grows_leaves_the_page_live_and_is_cancelled(visit):
    with running(SAMPLES / "window-reinforced.toml") as app:
        user = visit(app)
        user.types("fem.mesh_size", "35")
        user.page.click("#run")
        curve = "#chart .reference"
        for points in (3, 6):
            user.expect(curve).to_have_attribute("points", re.compile(rf"(\S+ ){{{points}}}"))
        user.types("fem.mesh_size", "")
        assert user.width == shown(strutfit.fit(SAMPLES / "window-reinforced.toml").strut.width)
        user.page.click("#cancel")
        user.expect("#run-status").to_contain_text("Cancelled")
        user.expect("#sway").to_be_disabled()

        user.page.click("#run")
        user.expect("#caption").to_contain_text("Pushover, at")
        user.types("fem.mesh_size", "35")
        user.page.click("#run")
        user.expect("#run-status").to_contain_text("kN at")
        app.stop()
        user.types("wall.span", "4000", state=None)
        user.expect("#notices").to_contain_text("does not answer")
        assert tomllib.loads(user.downloads().read_text("utf-8"))["fem"]["mesh_size"] == 35


def test_a_slow_answer_is_dropped_for_a_newer_one(user):
    before = user.width
    with user.page.expect_request("**/api/fit") as slow:
        user.types("fem.mesh_size", "10", state="updating")
    user.expect("#width").to_have_css("text-decoration-line", "line-through")
    with user.page.expect_event("requestfailed", lambda request: request == slow.value):
        user.types("wall.thickness", "150", state=None)
        user.types("fem.mesh_size", "")
    assert user.width == shown(strutfit.fit(user.downloads()).strut.width) != before


def test_bad_input_is_told_at_its_field_and_the_old_answer_is_struck_out(user):
    user.types("wall.span", "3", state="stale")
    user.types("masonry.nu", "0.5", state="stale")
    user.expect('[id="fault-wall.span"]').to_contain_text("if you meant metres")
    user.expect('[id="fault-masonry.nu"]').to_contain_text("from 0 to 0.45")
    user.expect("#width").to_have_css("text-decoration-line", "line-through")
    user.expect("#run").to_be_disabled()
    user.types("masonry.nu", "", state="stale")
    user.types("wall.span", "3 m")
    user.expect("#form .fault:visible").to_have_count(0)
    user.expect("#width").to_have_css("text-decoration-line", "none")

    user.types("columns.bars", "")
    user.page.click("#run")
    user.expect('[id="fault-columns.bars"]').to_contain_text("needs a reinforced frame")
    user.types("concrete.E", "2000")
    user.expect("#warnings").to_contain_text("concrete.E = 2000 MPa is far from the usual")


def test_no_strut_and_a_provisional_one_say_so(user):
    user.types("fem.modulus_factor", "0.001")
    user.expect("#no-strut").to_contain_text("bare frame")
    user.expect("#factor").to_have_text("Modulus factor 0.001")
    user.expect("#caption").to_contain_text("S12 in masonry")
    user.types("fem.modulus_factor", "0.1")
    user.types("strut.match", "both")
    user.expect("#answer h2").to_have_text("Provisional strut")


def test_markup_in_a_name_stays_text(user):
    user.types("wall.name", NAME)
    assert user.page.inner_text("h1") == NAME and user.page.title().startswith(NAME)
    assert strutfit.load(user.downloads()).name == NAME
    user.types("beam.bars", NAME, state="stale")
    user.expect("#problem").to_contain_text("<img src=x")
    user.page.set_input_files("#chooser", {"name": "<b>", "mimeType": "", "buffer": b"[building]"})
    user.expect("#notices").to_contain_text("<b>: is a building file")
    user.expect("img[src=x], h1 b, #notices b").to_have_count(0)


def test_a_file_that_is_opened_and_saved_loses_nothing(user):
    text = "# Façade, as built\n" + text_of("door-and-window").replace("[wall]", "[WALL] # bay 1")
    text = re.sub(r"span = \d+", 'Span = "4.5 m"', text).replace("\n", "\r\n")
    user.opens(text.encode("utf-16"), "Bay 1 [é].toml")
    assert user.reads("wall.span") == ["4.5 m"]
    file = user.downloads()
    assert (file.name, file.read_bytes()) == ("Bay 1 [é].toml", text.encode())
    user.types("wall.span", "5 m")
    assert user.downloads().read_bytes() == text.replace("4.5 m", "5 m").encode()


def test_broken_toml_is_fixed_in_its_text(user):
    user.opens(text_of("window").replace("span = 3000", "span = 3 m"), state="stale")
    user.expect("#text-fault").to_contain_text("in quotes")
    user.expect("#width").to_have_count(0)  # that of the wall before
    user.page.fill("#text", text_of("window"))
    user.waits()
    assert user.width == shown(strutfit.fit(SAMPLES / "window.toml").strut.width)


def test_a_wall_with_its_own_mesh(visit):
    with running(SAMPLES / "arch.toml") as app:
        user = visit(app)
        assert user.width == shown(strutfit.fit(SAMPLES / "arch.toml").strut.width)
        user.expect(".opening").to_have_count(0)
        user.types("mesh.file", "../meshes/arch.msh", state="stale")
        user.expect('[id="fault-mesh.file"]').to_contain_text("reads no mesh but")
