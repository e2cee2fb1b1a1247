import bz2
import gzip
import json
import lzma
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowrobust
from flowrobust import InputError, InputWarning, LimitError, Scenario
from flowrobust.base import limits
from flowrobust.base.exact import show, to_number
from tests import brute

PARALLEL = "c é\np min 2 2\nn 1 3\nn 2 -3\na 1 2 0 2 1\na 1 2 0 2 5\n"
SAVED_AS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "lzma": lambda text: lzma.compress(text.encode(), lzma.FORMAT_ALONE),
}
DOCUMENT = """{"format": "flowrobust/1", "problem": "min-cost-flow",
 "nodes": [{"id": "s", "supply": 2},
           {"id": "t", "supply": -2}],
 "arcs": [{"id": "road", "source": "s", "target": "t", "capacity": 2, "cost": 1},
          {"id": "rail", "source": "s", "target": "t", "cost": 1.5}],
 "scenarios": [{"name": "strike", "weight": 1,
                "lower": {"rail": 1}}]}
"""
TABLE = "scenario,arc,lower,capacity,weight\nstrike,1,,1,0.5\nstrike,2,1,inf,\n"


@pytest.mark.parametrize(
    ("text", "optimum"),
    [
        (
            "p min 4 5 / n 1 2 / n 4 -2 / a 1 2 0 3 0.1 / a 2 3 0 1 0.1 / a 1 3 0 5 0.1"
            " / a 3 4 0 4 0.4 / a 2 4 0 4 0.1",
            Fraction(2, 5),
        ),
        ("p min 2 1 / n 1 3.0 / n 2 -3 / a 1 2 0 3.0 1", 3),
        (PARALLEL, 7),
        ("p min 3 3 / n 1 4 / n 3 -4 / a 1 3 0 4 1 / a 1 2 3 4 2 / a 2 3 0 4 3", 16),
        (
            "p min 2 1 / n 1 4000000000 / n 2 -4000000000 / a 1 2 0 4000000000 3000000000",
            12 * 10**18,
        ),
        ("p min 2147483649 1 / n 1 1 / n 2147483649 -1 / a 1 2147483649 0 1 7", 7),
        ("p min 0 0", 0),
        ("p max 2 0 / n 1 s / n 2 t", 0),
    ],
)
@pytest.mark.parametrize("engine", ["auto", "networkx"])
def test_awkward_networks(file, text, optimum, engine):
    assert flowrobust.nominal(flowrobust.read(file(text)), engine=engine).objective == optimum


def test_unbalanced_supplies_are_infeasible(file):
    instance = flowrobust.read(file("p min 3 2 / n 1 5 / n 3 -4 / a 1 2 0 9 1 / a 2 3 0 9 1"))
    result = flowrobust.nominal(instance)
    assert result.status == "infeasible"
    assert "supply 5, demand 4" in str(result)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p min 3 2 / n 1 0.3 / n 2 -0.1", "line 2: .*flows are integers"),
        ("p min 2 1 / a 1 2 0 1.5 1", "line 2: .*flows are integers"),
        ("p min 2 1 / a 1 3 0 1 1", "line 2: node 3 is outside"),
        ("p min 2 1 / a 1 2 0 1", "line 2: expected 'a FROM TO LOWER CAPACITY COST'"),
        ("p min 2 1 / a 1 2 0 -1 1", "line 2: the capacity must not be negative"),
        ("p min 2 1 / a 1 2 0 1_0 1", "line 2: the capacity must be a number"),
        ("p min 2 2 / a 1 2 0 1 1", "line 1: .*cut short"),
        ("p min 2 0 / n 1 1 / n 1 2", "line 3: .*twice"),
        ("p max 2 0 / n 1 s", "needs a sink"),
        ("p cnf 1 1 / 1 0", "`reductions` command"),
        ("p min 2 99999999999", "limit of 10,000,000 arcs"),
        ("p min 2 1 / a 1 2 0 1 1e999999999", "line 2: .*limit of 2,000 digits"),
        ("[" * 100_000, "limit of 64 levels"),
        ("[" + "9" * 5000 + "]", "limit of 2,000 digits"),
        ("", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a text file"),
        (gzip.compress(b"p min 0 0", mtime=0)[:-4], "damaged"),
        (DOCUMENT.replace('"capacity"', '"capacty"'), "line 4: .*did you mean 'capacity'"),
        (DOCUMENT.replace('{"rail"', '{"rial"'), "line 7: .*did you mean 'rail'"),
        (DOCUMENT.replace("-2", "-2.5"), "line 3: .*flows are integers"),
        (DOCUMENT.replace("-2", "true"), "line 3: .*must be a number"),
        (DOCUMENT.replace("1.5", "NaN"), "line 5: .*must be a number"),
        (DOCUMENT.replace("1.5", '1, "cost": 2'), "line 5: the key 'cost' is given twice"),
        (DOCUMENT.replace('"id": "rail"', '"id": "road"'), "line 5: two arcs have the id"),
        (DOCUMENT.replace('"weight": 1', '"weight": 0'), "line 6: .*above 0"),
        (DOCUMENT.replace('"t", "cost"', '"u", "cost"'), "line 5: .*unknown node 'u'"),
        (DOCUMENT.replace("/1", "/2"), "a later flowrobust"),
        (DOCUMENT.replace("strike", "\\ud800"), "half a character"),
        (DOCUMENT.replace("2},", "2}"), "line 3: not valid JSON"),
        (
            DOCUMENT.replace('"id": "road", ', "")
            .replace('"id": "rail", ', "")
            .replace("rail", "s->t"),
            "line 7: .*several parallel arcs",
        ),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input_names_file_line_and_cause(file, text, message):
    with pytest.raises(InputError, match=rf"input\.txt.*{message}"):
        flowrobust.read(file(text))


def test_more_arcs_than_declared_are_all_used(file):
    with pytest.warns(InputWarning, match="line 2: the header gives 1 arcs"):
        assert len(flowrobust.read(file(PARALLEL.replace("min 2 2", "min 2 1"))).arcs) == 2


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_size_limit_counts_unpacked_bytes(file, monkeypatch, pack):
    monkeypatch.setattr(limits, "FILE_BYTES", limits.Limit(1000, "bytes"))
    with pytest.raises(LimitError, match="limit of 1,000 bytes"):
        flowrobust.read(file(pack(b"c\n" * 5000)))


@pytest.mark.parametrize("way", SAVED_AS)
def test_the_way_a_file_is_saved_changes_nothing(file, way):
    for text in (PARALLEL, DOCUMENT):
        assert flowrobust.read(file(SAVED_AS[way](text))) == flowrobust.read(file(text))
    plain = flowrobust.read(file(PARALLEL), scenarios=file(TABLE, "s.csv"))
    assert flowrobust.read(file(PARALLEL), scenarios=file(SAVED_AS[way](TABLE), "s.csv")) == plain


def test_a_guessed_encoding_of_names_is_announced(file):
    with pytest.warns(InputWarning, match="Windows-1252"):
        instance = flowrobust.read(file(DOCUMENT.replace("strike", "grève").encode("latin-1")))
    assert instance.scenarios[0].name == "grève"


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        "Winter plan;;\n;;\n Scenario ;ARC;Lower;Capacity;Weight\n"
        "strike;1;;1;0,5\n;;;;\nstrike;2;1;inf;0,5",
        'arc\tweight\tscenario\tcapacity\tlower\n1\t"0.5"\tstrike\t1.0\n2\t\tstrike\tunbounded\t1',
        '[{"name": "strike", "weight": 0.5, "lower": {"2": 1}, "capacity": {"1": 1, "2": null}}]',
        '{"scenarios": [{"name": "strike", "weight": "1/2", "lower": {"2": 1},'
        ' "capacity": {"1": 1, "2": null}}]}',
    ],
)
def test_scenario_files(file, text):
    expected = Scenario(
        "strike", weight=Fraction(1, 2), lower={"2": 1}, capacity={"1": 1, "2": None}
    )
    assert flowrobust.read(file(PARALLEL), scenarios=file(text, "s")).scenarios == (expected,)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE + "strike,3,1,,", "line 4: unknown arc '3'"),
        (TABLE + "strike,1,,2,", "line 4: the capacity of arc '1' differs"),
        (TABLE + "strike,1,,,2", "line 4: the weight of scenario 'strike' differs"),
        (TABLE + "storm,1,,1,0,5", "line 4: the value '5' is under no column"),
        (TABLE + 'storm,1,,"1,000",', "line 4: .*write 1000 or 1,0000"),
        ("scenario;arc;capacity\na;1;1.000", "line 2: .*two ways"),
        (TABLE.replace("lower", "lowr"), "line 1: .*did you mean 'lower'"),
        (TABLE + "Strike.,1,1,,", "line 4: .*spelt 'strike' on an earlier row"),
        ("a,b\n1,2", "no header row"),
        ('[{"name": "a"},\n {"name": "b", "lower": {"7": 1}}]', "line 2: .*unknown arc '7'"),
    ],
)
def test_bad_scenario_files(file, text, message):
    with pytest.raises(InputError, match=f"s.csv, .*{message}"):
        flowrobust.read(file(PARALLEL), scenarios=file(text, "s.csv"))


@pytest.mark.parametrize(
    ("text", "warning", "lower"),
    [
        ("scenario,arc,lower,remarks\na,1.0,2,why", "'remarks' is ignored", {"1": 2}),
        ("scenario,arc,lower\na,1,", "line 2: .*changes nothing", {}),
    ],
)
def test_irregular_scenario_files(file, text, warning, lower):
    with pytest.warns(InputWarning, match=warning):
        instance = flowrobust.read(file(PARALLEL), scenarios=file(text, "s.csv"))
    assert instance.scenarios == (Scenario("a", lower=lower),)


@given(instance=brute.instances(unbounded=True), name=st.text(min_size=1))
def test_instances_and_results_survive_a_round_trip(tmp_path_factory, instance, name):
    path = tmp_path_factory.getbasetemp() / "round-trip.json"
    instance = replace(instance, scenarios=[replace(instance.scenarios[0], name=name)])
    flowrobust.write(instance, path)
    assert flowrobust.read(path) == instance
    for result in (
        flowrobust.nominal(instance),
        flowrobust.proactive(instance, "val", epsilon=0.1),
    ):
        flowrobust.write(result, path)
        assert flowrobust.read_result(path) == result


@given(
    st.fractions(max_denominator=10**6) | st.decimals(-(10**40), 10**40, places=35).map(Fraction)
)
def test_numbers_print_exactly(number):
    assert to_number(show(number), "it") == number


def json_values():
    leaves = (
        st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(["", "s", "road"])
    )
    return (
        leaves
        | st.lists(leaves, max_size=2)
        | st.dictionaries(st.sampled_from(["id", "road"]), leaves)
    )


@given(data=st.data())
def test_a_damaged_document_is_read_or_refused_but_never_crashes(tmp_path_factory, data):
    holder = document = json.loads(DOCUMENT)
    while True:
        key = data.draw(
            st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder)))
        )
        if not isinstance(holder[key], dict | list) or data.draw(st.integers(0, 3)) == 0:
            break
        holder = holder[key]
    holder[key] = data.draw(json_values())
    path = tmp_path_factory.getbasetemp() / "damaged.json"
    path.write_text(json.dumps(document, indent=1))
    try:
        outcome = flowrobust.reactive(flowrobust.read(path), "val").status
    except InputError as error:
        outcome = "refused" if error.line else "refused with no line"
    assert outcome in ("optimal", "infeasible", "refused")


def test_a_failed_write_leaves_the_old_file(file, tmp_path, monkeypatch):
    path = file(DOCUMENT)
    instance = flowrobust.read(path)

    def fail_halfway(self, data):
        with self.open("wb") as stream:
            stream.write(data[:10])
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fail_halfway)
    with pytest.raises(InputError, match="no space left"):
        flowrobust.write(instance, path)
    assert [each.read_text() for each in tmp_path.iterdir()] == [DOCUMENT]
