"""Lessons in a real browser."""

import re
import shutil
from itertools import product

import pytest

import flowrobust
import reductions
from reductions import rules
from reductions.problems import Sat, ThreePartition
from tests import brute

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
FORMULA = "(a | b) & (~a | c) & (~b | ~c)"


@pytest.fixture(scope="module")
def browser():
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=CHROMIUM)
        yield launched
        launched.close()


@pytest.fixture
def open_lesson(browser, tmp_path):
    """Any console error, dialog or request but that for the page itself fails the test."""
    page, path, incidents = (
        browser.new_page(viewport={"width": 390, "height": 800}),
        tmp_path / "l.html",
        [],
    )
    page.on("console", lambda message: message.type == "error" and incidents.append(message.text))
    page.on("pageerror", lambda error: incidents.append(error))
    page.on("dialog", lambda dialog: incidents.append(dialog.message) or dialog.dismiss())
    page.on(
        "request",
        lambda request: request.url.startswith(path.as_uri()) or incidents.append(request.url),
    )

    def visit(*arguments, play=False):
        reductions.lesson(*arguments).save(path)
        page.goto(path.as_uri())
        if play:
            page.goto(f"{path.as_uri()}#{page.locator('.play').get_attribute('id')}")
        return page

    yield visit
    page.close()
    assert incidents == []


@pytest.mark.parametrize("name", [*rules.BY_NAME, "reactive-val"])
def test_every_step_by_keyboard_on_a_phone(open_lesson, name):
    page = open_lesson(name)
    count = page.locator(".step").count()
    assert count >= 5
    look = """() => [[...document.querySelectorAll('.step:not([hidden])')].map(step => step.id),
        document.documentElement.scrollWidth <= innerWidth]"""
    for number in range(1, count + 1):
        assert page.evaluate(look) == [[f"step-{number}"], True]
        page.keyboard.press("ArrowRight")
    assert page.url.endswith(f"#{count}")


def test_buttons_and_the_address(open_lesson):
    page = open_lesson("3sat-to-independent-set")
    for button in ("#next", "#next", "#previous"):
        page.click(button)
    page.reload()
    assert page.locator(".step:visible").get_attribute("id") == "step-2"
    page.emulate_media(media="print")
    assert page.locator(".step:visible").count() == page.locator(".step").count()


def test_pointing_lights_up_both_ways(open_lesson):
    page = open_lesson("3sat-to-mcf-val", play=True)
    page.locator('.play .chips [data-part="clause-2"]').focus()
    # A node, three arcs from its literals and one to the sink.
    assert page.locator('.play [data-view="nominal"] .lit:not(.amount)').count() == 5
    page.locator('.play [data-view="nominal"] .vertex[data-part="variable-3"]').first.hover()
    assert page.locator(".play button.lit span").all_inner_texts() == ["x3"]


def choose(page, values):
    for button, value in zip(page.locator(".controls button").all(), values, strict=True):
        while button.locator("b").inner_text() != value:
            button.press("Enter")
    return int(page.locator(".total output").inner_text())


@pytest.mark.parametrize(
    ("name", "price"), [("3sat-to-mcf-val", 2), ("3sat-to-mf-val", 1), ("3sat-to-mf-struct", 1)]
)
def test_flipping_variables_shows_the_solver_s_cost(open_lesson, name, price):
    page, rule, formula = (
        open_lesson(name, FORMULA, play=True),
        reductions.rule(name),
        Sat.read(FORMULA),
    )
    for assignment in brute.assignments(formula):
        shown = choose(page, [str(value).lower() for value in assignment.values()])
        solved = flowrobust.reactive(rule.committed(formula, [*assignment.values()]), rule.distance)
        false = brute.unsatisfied(formula, assignment)
        assert shown == solved.solution_cost == rule.threshold(formula) + price * false
        assert ("within" in page.locator(".total b").inner_text()) == (not false)
        costs = page.locator(".costs .cost").all_inner_texts()
        assert costs == [str(scenario.solution_cost) for scenario in solved.scenarios]


def test_the_picture_shows_what_is_paid(open_lesson):
    page = open_lesson("3sat-to-mf-val", FORMULA, play=True)
    choose(page, ["false", "false", "false"])
    for row in page.locator(".costs tbody tr").all():
        row.locator("button").click()
        paid = page.locator('.play [data-view="changes"] :is(.rising-arc, .falling-arc)').count()
        assert paid == int(row.locator(".cost").inner_text())


def test_a_split_item_costs_an_arc(open_lesson):
    page = open_lesson("3partition-to-mcf-struct", play=True)
    sizes = ThreePartition.read("30 30 30 35 35 40").sizes
    for rest in list(product([1, 2], repeat=5))[::3]:
        subsets = [1, *rest]
        balanced = sum(size for size, j in zip(sizes, subsets, strict=True) if j == 1) == 100
        assert (choose(page, [f"E{j}" for j in subsets]) == 14) == balanced
    assert choose(page, ["E1", "E1", "E1", "E2", "E2", "E2"]) == 15


def test_names_with_markup_stay_text(open_lesson):
    names = ["</script><img src=x onerror=alert(1)>", "<b>{{ 7 }}&amp;$x$</b>"]
    page = open_lesson("3sat-to-mf-struct", f'("{names[0]}" | ~"{names[1]}")', play=True)
    assert page.locator(".controls button span").all_inner_texts() == names
    assert page.locator("img, svg b, .chips b").count() == 0
    assert set(names) <= set(page.locator("svg text").all_text_contents())


def test_light_and_dark(open_lesson):
    page = open_lesson("reactive-val")

    def brightness():
        return int(
            re.search(r"\d+", page.evaluate("getComputedStyle(document.body).backgroundColor"))[0]
        )

    assert brightness() > 200
    page.emulate_media(color_scheme="dark")
    assert brightness() < 50
    page.click("#shade")
    assert brightness() > 200
