"""The playground in Chromium, served under a sub-path with no special headers."""

import base64
import json
import os
import shutil
import zlib
from pathlib import Path
from xml.etree import ElementTree

import pytest

import reductions
from reductions import rules
from reductions.loading import starter
from reductions.playground import site
from reductions.playground.offer import Offer
from tests.reductions.playground.visitor import CHROMIUM, Visitor, served
from tests.reductions.teaching import firefox

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not (CHROMIUM and shutil.which("npm")), reason="it needs Chromium and npm"),
]

HOSTILE = "<img src=x onerror=alert(1)>"
RULE = """from reductions import Reduction
from reductions.problems import IndependentSet, VertexCover

class MyRule(Reduction[IndependentSet, VertexCover]):
    def build(self, source):
        BODY
        return VertexCover(source.graph, len(source.graph) - source.k)
"""
# As the first release of the format wrote it.
STORED = {"format": "reductions-playground/1", "title": "Old", "instance": "k=1; a-b"}
PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    root = tmp_path_factory.mktemp("host")
    site.write(root / "course" / "play", Offer())
    with (
        served(root) as address,
        pytest.importorskip("playwright.sync_api").sync_playwright() as playwright,
    ):
        yield root, address, playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def visit(host):
    visitors = []

    def visit(path="course/play/", **options):
        address = path if path.startswith("http") else host[1] + path
        visitors.append(Visitor(host[2], address, **options))
        return visitors[-1]

    yield visit
    for each in visitors:
        each.context.close()
    assert [incident for each in visitors for incident in each.incidents] == []


def link_to(draft):
    packed = base64.urlsafe_b64encode(zlib.compress(json.dumps(draft).encode()))
    return f"course/play/#work={packed.decode().rstrip('=')}"


def test_a_wrong_rule_is_refuted_with_its_picture_mended_and_passes(visit, tmp_path):
    me = visit()
    assert me.press("verify", instances=200).startswith("Refuted")
    assert me.page.evaluate("document.querySelector('#result img').naturalWidth") > 100
    assert "Vertex cover: yes" in "".join(
        ElementTree.fromstring(me.download("Download SVG")).itertext()
    )
    assert "\\begin{tikzpicture}" in me.download("Download TikZ")
    me.write(me.code.replace(" + 1", ""))
    assert "You have changed the rule" in me.page.inner_text("#result")
    assert me.press("verify").startswith("Passed")
    assert min(me.counts()[:2]) > 25
    assert "source no, target no" in me.press("check", instance="k=2; a-b")

    me.press("lesson", instance="")
    lesson = me.page.frame_locator("#reading iframe")
    assert lesson.locator("h1").inner_text() == "From independent set to vertex cover"
    lesson.locator("#next").click()
    assert "We end at" in lesson.locator(".step:not([hidden])").inner_text()
    me.page.get_by_role("button", name="Close").click()

    (tmp_path / "ada.py").write_text(me.download("Download .py"), "utf-8")
    task = {"source": "independent-set", "target": "vertex-cover"}
    assert [each.verdict for each in reductions.grade(tmp_path, **task)] == ["passed"]


def test_a_drawn_gadget_is_refuted_mended_and_proved(visit):
    me = visit()
    me.start("draw", "3sat", "vertex-cover")
    for x in (150, 300, 450):
        me.page.click("#board", position={"x": x, "y": 200 + 80 * (x == 300)})
    me.join("a-p b-q c-r p-q q-r")
    assert "A row fails" in me.table()
    assert me.press("prove").startswith("Refuted")
    assert "row\n" in me.page.inner_text("#result")
    assert me.page.locator("#result img").count() == 1

    # The last edge by keyboard, taken back, and made again.
    for name in "rp":
        me.vertex(name).press("Enter")
    assert "No row of any table fails" in me.table()
    me.page.keyboard.press("ControlOrMeta+z")
    assert "A row fails" in me.table()
    me.page.click("#redo")
    assert "false (out in)\t" * 3 + "no\t3" in me.table()
    assert me.press("prove").startswith("Proved")

    before = me.vertex("q").get_attribute("transform")
    me.vertex("q").drag_to(me.page.locator("#board"), target_position={"x": 300, "y": 350})
    assert me.vertex("q").get_attribute("transform") != before
    assert "You have changed" not in me.page.inner_text("#result")
    me.page.reload()
    assert "No row of any table fails" in me.table()
    me.press("code")
    assert 'clause = Gadget("a-p b-q c-r p-q q-r r-p", ports="a b c")' in me.code
    assert me.press("prove").startswith("Proved")


def test_colouring_is_drawn_by_touch_on_a_phone(visit):
    me = visit(**PHONE)
    me.start("draw", "nae-3sat", "coloring")

    def show(part, new=0, used=()):
        me.page.get_by_role("button", name=part, exact=True).tap()
        for _ in range(new):
            me.page.tap("#add")
        for name in used:
            me.page.select_option("#borrow", name)

    show("Shared part", 3)
    me.join("T-F F-B B-T", "tap")
    show("Variable", used="B")
    me.join("x-B ~x-B", "tap")
    show("Clause", 3)
    me.join("a-p b-q c-r p-q q-r r-p", "tap")
    show("Shared part")
    me.vertex("B").tap()
    me.page.fill("#name", "base")
    me.page.keyboard.press("Enter")
    assert 'variable = Gadget("x-~x x-base ~x-base", ports="x")' in me.download("Download .py")
    assert me.press("prove").startswith("Proved")
    assert me.page.evaluate("document.documentElement.scrollWidth") <= 390


def test_a_drawing_onto_dominating_set_is_not_misread_for_its_names(visit):
    me = visit()
    me.start("draw", "vertex-cover", "dominating-set")
    me.page.click("#add")
    me.join("a-b a-p b-p")
    assert "in need" in me.table()
    me.page.check("#skips")
    assert "No row of any table fails" in me.table()
    me.page.get_by_role("button", name="Shared part").click()
    for _ in range(2):
        me.page.click("#add")
    me.join("H-J")
    assert me.press("prove").startswith("Proved")
    assert "skips_unused = True" in me.download("Download .py")
    assert me.page.inner_text("#result").startswith("Proved")
    assert "Download SVG" in me.press("figure")


def test_an_endless_loop_is_stopped_and_nothing_is_lost(visit):
    me = visit()
    # Python itself cannot end this one, as it never leaves compiled code.
    me.write(code := RULE.replace("BODY", "any(iter(int, 1))"))
    me.page.wait_for_selector("#status:text('Ready')")
    me.page.click("#verify")
    me.page.wait_for_selector("#status:text('measuring')")
    me.page.wait_for_timeout(3000)
    me.page.click("#stop")
    assert (me.code, me.page.is_enabled("#verify")) == (code, True)
    me.page.reload()
    me.page.wait_for_selector(".cm-line")
    assert me.code == code

    me.write(RULE.replace("BODY", "while True: pass"))
    assert "the rule's code hangs" in me.press("verify")
    assert me.page.locator(".cm-lintRange-error").first.inner_text().startswith("while")


def test_errors_stand_at_their_line(visit):
    me = visit()
    for body, action, said in (
        ("if True print(1)", "verify", "SyntaxError"),
        ("print('seen'); 1 / 0", "check", "ZeroDivisionError"),
        ("source.nodes", "verify", "AttributeError"),
    ):
        me.write(RULE.replace("BODY", body))
        text = me.press(action, instance="k=1; a-b")
        assert (said in text, "Go to line 6" in text) == (True, True), text
        assert ("seen" in text) == ("'seen'" in body)
        assert "".join(me.page.locator(".cm-lintRange-error").all_inner_texts()) == body
    me.write("import reductions\nclass MyRule(type(reductions.rule('3sat-to-mf-val'))): pass")
    assert "needs libraries that no browser has" in me.press("verify")


def test_a_link_restores_the_work_and_runs_nothing_before_a_click(visit):
    me = visit()
    me.write(code := "import js\njs.console.error('it ran')\n" + RULE.replace("BODY", "'é'"))
    me.page.fill("#instance", "k=1; a-b")
    you = visit()
    you.write("mine")
    you.page.goto(me.link())
    you.page.wait_for_selector("#notice:text('has not been run')")
    you.page.wait_for_selector("#status:text('Ready')")
    assert (you.code, you.page.input_value("#instance"), you.incidents) == (code, "k=1; a-b", [])
    assert "holds" in you.press("check")
    assert you.incidents.pop() == "it ran"
    you.page.select_option("#drafts", index=0)
    assert you.code == "mine"


def test_a_link_that_cannot_be_opened_says_why(visit):
    drawing = {"source": "evil.py:A", "target": "coloring", "parts": {}}
    empty = {part: {"vertices": [], "edges": []} for part in ("shared", "site", "tie")}
    for path, cause in (
        (link_to({**STORED, "code": "1"})[:-6], "damaged or cut short"),
        (link_to({**STORED, "code": "1", "format": "reductions-playground/9"}), "another version"),
        (link_to({**STORED, "drawing": drawing}), "holds no draft"),
        (link_to({**STORED, "drawing": {**drawing, "parts": empty}}), "no problem called"),
        (link_to({**STORED, "code": " " * 2_000_000}), "more than a megabyte"),
        ("course/play/#from=3sat&to=robust-flow", "no problem called"),
    ):
        me = visit(path)
        me.page.wait_for_selector("#notice:not([hidden])")
        assert (cause in me.page.inner_text("#notice"), "MyRule" in me.code) == (True, True)
        me.context.close()


def test_hostile_text_stays_text(visit):
    instance = f'k=1; "{HOSTILE}"-b'
    code = RULE.replace("BODY", f"print({HOSTILE!r})")
    me = visit(link_to({**STORED, "title": HOSTILE, "instance": instance, "code": code}))
    me.page.wait_for_selector("#notice:text('has not been run')")
    assert HOSTILE in me.page.inner_text("#drafts")
    assert HOSTILE in me.press("check")
    me.press("figure")
    assert HOSTILE in "".join(ElementTree.fromstring(me.download("Download SVG")).itertext())
    me.press("lesson")
    lesson = me.page.frame_locator("#reading iframe").locator("body")
    assert (HOSTILE in lesson.text_content(), lesson.locator("img").count()) == (True, 0)

    name = f'{HOSTILE}", print(1), "'
    site_gadget = {"vertices": [{"name": name, "x": 99, "y": 99, "port": True}], "edges": []}
    parts = dict.fromkeys(("shared", "site", "tie"), site_gadget)
    drawing = {"source": "3sat", "target": "coloring", "parts": parts}
    me = visit(link_to({**STORED, "drawing": drawing}))
    assert "cannot be a vertex's name" in me.table()
    assert (me.page.text_content("#board text"), me.page.locator("img").count()) == (name, 0)


def test_a_rule_cannot_reach_another_host(visit, host):
    me = visit()
    # The same server of ours, under another name.
    elsewhere = host[1].replace("127.0.0.1", "localhost") + "course/play/page.css"
    body = f"import js; r = js.XMLHttpRequest.new(); r.open('GET', {elsewhere!r}, False); r.send()"
    me.write(RULE.replace("BODY", body))
    with me.context.expect_event("requestfailed") as refused:
        assert "fails" in me.press("check", instance="k=1; a-b")
    assert refused.value.failure == "csp"
    me.incidents.clear()


def test_starters(visit):
    me = visit("course/play/#from=subset-sum&to=knapsack")
    me.page.wait_for_selector(".cm-line:has-text('Reduction[SubsetSum, Knapsack]')")
    me.start("own")
    assert me.press("verify", instances=100).startswith("Passed")


def test_a_task_with_the_teachers_own_problem(visit, host, tmp_path):
    spec = starter.for_a_problem("hitting", str(tmp_path / "hitting.py"))
    site.write(host[0] / "task", Offer("hitting-set", spec))
    me = visit("task/")
    assert me.page.inner_text("#task summary") == "Your task: reduce hitting set to Hitting."
    assert "Can k of the elements" in me.page.inner_text("#task")
    unfinished = me.code
    me.write(RULE.replace("BODY", "pass"))
    assert "the task is from hitting set to Hitting" in me.press("verify")
    answer = """place = {x: n for n, x in enumerate({x for s in source.sets for x in s})}
        sets = [{place[x] for x in each} for each in source.sets]
        is_hopeless = source.k < 0 or not all(sets)
        return Hitting(1, [{0}], 0) if is_hopeless else Hitting(len(place), sets, source.k) #"""
    me.write(unfinished.replace("raise NotImplementedError", answer))
    assert me.press("verify", instances=100).startswith("Passed")
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "ada.py").write_text(me.download("Download .py"), "utf-8")
    (grade,) = reductions.grade(tmp_path / "in", source="hitting-set", target=spec)
    assert grade.verdict == "passed"


def test_the_page_and_the_command_count_alike(visit, tmp_path):
    names = [
        *("3sat-to-vertex-cover", "3sat-to-independent-set", "sat-to-3sat", "3sat-to-coloring"),
        *("independent-set-to-clique", "vertex-cover-to-set-cover", "subset-sum-to-partition"),
        *("3sat-to-nae-3sat", "subset-sum-to-knapsack", "coloring-to-3sat"),
    ]
    me = visit()
    for name in names:
        kind = rules.BY_NAME[name]
        code = f"from {kind.__module__} import {kind.__name__} as Base\nclass Mine(Base): pass"
        me.write(code)
        (tmp_path / "mine.py").write_text(code, "utf-8")
        # Past 60 come large instances, on which a busy machine may meet the time limit.
        effort = {"instances": 100 if name.startswith("subset-sum") else 60, "seed": 3}
        report = reductions.verify(str(tmp_path / "mine.py"), jobs=1, **effort)
        assert me.press("verify", **effort).lower().startswith(report.verdict), name
        assert me.counts() == [report.yes, report.no, report.unknown], name


@pytest.mark.parametrize(("scheme", "options"), [("light", PHONE), ("dark", {})])
def test_every_screen_fits_and_passes_the_aa_rules_of_axe(visit, scheme, options):
    if "AXE_CORE" not in os.environ:
        pytest.skip("AXE_CORE does not name the file axe.min.js")
    me = visit(color_scheme=scheme, **options)
    me.page.evaluate(Path(os.environ["AXE_CORE"]).read_text("utf-8"))

    def audit():
        script = """async () => {
            const runOnly = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];
            const {violations, passes} = await axe.run({runOnly, iframes: false});
            const found = violations.map((v) => `${v.id}: ${v.nodes[0].html.slice(0, 200)}`);
            return [passes.length > 5, found, document.documentElement.scrollWidth];
        }"""
        assert me.page.evaluate(script) == [True, [], me.page.viewport_size["width"]]

    me.press("verify")
    audit()
    for opener, dialog in (("#share", "#sharing"), ("#new", "#starting")):
        me.page.click(opener)
        me.page.wait_for_selector(f"{dialog}[open]")
        audit()
        me.page.keyboard.press("Escape")
    me.start("draw", "3sat", "vertex-cover")
    for _ in range(3):
        me.page.click("#add")
    me.join("a-p b-q c-r p-q q-r r-p")
    me.press("prove")
    me.page.click("summary:visible")
    me.table()
    audit()


@pytest.mark.skipif(not firefox.FIREFOX, reason="Firefox is not installed")
def test_a_wrong_rule_is_refuted_in_firefox(host, tmp_path):
    script = """async (open) => {
        const page = await open("/course/play/");
        const until = async (found) => {
            while (!found()) await new Promise((go) => setTimeout(go, 100));
        };
        await until(() => page.querySelector(".cm-line"));
        page.querySelector("#verify").click();
        await until(() => page.querySelector("#result img")?.naturalWidth);
        return page.querySelector("#result").innerText;
    }"""
    assert firefox.result_of(script, host[0], tmp_path).startswith("Refuted")
