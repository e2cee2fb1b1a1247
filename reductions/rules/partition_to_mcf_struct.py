"""Min-cost flow under `struct` is NP-hard with one scenario, proactive or reactive."""

from collections import Counter
from collections.abc import Mapping, Sequence

from flowrobust import Scenario
from flowrobust.drawing.layout import Layout
from reductions.gadget import Costs, FlowReduction, Gadget, along, arc
from reductions.problems import Flows, RobustFlow, ThreePartition
from reductions.problems.three_partition import Triples


class PartitionToMcfStruct(FlowReduction[ThreePartition]):
    """One scenario pushes each size round a cycle, and splitting it costs an extra arc.

    Every arc costs 1, so the nominal flow is empty and each arc that the scenario uses is paid.
    Item i gets its size from the hub and returns it through m subsets that hold B each. That takes
    3m arcs from the hub, m arcs back and at least 3m between: 7m exactly when no item is split.
    """

    name = "3partition-to-mcf-struct"
    distance = "struct"
    example = "30 30 30 35 35 40"

    def gadget(self, problem: ThreePartition) -> Gadget:
        padded = _padded(problem)
        subsets = range(1, problem.triples + 1)
        g = Gadget()
        g.node("alpha", "hub")
        for i in range(1, len(problem.sizes) + 1):
            g.node(f"V{i}", "item", ("item", i))
            g.arc("alpha", f"V{i}", "hub-item", ("item", i), capacity=padded.bound, cost=1)
            for j in subsets:
                g.arc(f"V{i}", f"E{j}", "item-subset", ("item", i), capacity=padded.bound, cost=1)
        for j in subsets:
            g.node(f"E{j}", "subset", ("subset", j))
            g.arc(f"E{j}", "alpha", "subset-hub", ("subset", j), capacity=padded.bound, cost=1)
        demands = dict(zip(g.family("hub-item"), padded.sizes, strict=True))
        g.scenarios.append(Scenario("sizes", lower=demands))
        if self.approach == "reactive":
            g.flow = {}
        return g

    def threshold(self, problem: ThreePartition) -> int:
        return 7 * problem.triples

    def forward(self, problem: ThreePartition, triples: Triples) -> Flows:
        sizes = _padded(problem).sizes
        flow: Counter[str] = Counter()
        for j, triple in enumerate(triples, start=1):
            for index in triple:
                flow += along([("alpha", f"V{index + 1}", f"E{j}", "alpha")], sizes[index])
        return Flows({}, [flow])

    def backward(self, problem: ThreePartition, flows: Flows) -> Triples:
        indices, flow = range(len(problem.sizes)), flows.scenarios[0]
        return sorted(
            tuple(index for index in indices if flow.get(arc(f"V{index + 1}", f"E{j}")))
            for j in range(1, problem.triples + 1)
        )

    def target_size(self, problem: ThreePartition) -> Mapping[str, int]:
        m = problem.triples
        return {"nodes": 4 * m + 1, "arcs": 3 * m * m + 4 * m, "scenarios": 1}

    def optimum(self, problem: ThreePartition) -> tuple[int, None]:
        return self.threshold(problem), None

    def lemmas(self, problem: ThreePartition, target: RobustFlow) -> Mapping[str, bool]:
        return {"the nominal optimum is 0": target.nominal_optimum == 0}

    def notes(self, problem: ThreePartition) -> Sequence[str]:
        if not (c := _padding(problem)):
            return ()
        change = f"the gadget adds {c} to each size and {3 * c} to B, which keeps the same triples"
        return [f"not every size lies strictly between B/4 and B/2, so {change}"]

    def symbols(self, problem: ThreePartition) -> Mapping[str, int]:
        return {"m": problem.triples}

    def costs(self, problem: ThreePartition) -> Costs:
        m = problem.triples
        return {
            "hub-item": ("3m", 3 * m),
            "item-subset": ("3m", 3 * m),
            "subset-hub": ("m", m),
            "total": ("7m", self.threshold(problem)),
        }

    def layout(self, problem: ThreePartition) -> Layout:
        from reductions.layouts import flow_gadgets

        return flow_gadgets.partition_layout(self.gadget(problem), problem.triples)


class PartitionToMcfStructReactive(PartitionToMcfStruct):
    """The same gadget, with the empty flow given as the flow to repair."""

    name = "3partition-to-mcf-struct-reactive"
    approach = "reactive"


def _padding(problem: ThreePartition) -> int:
    """The least c with (B + 3c)/4 < size + c < (B + 3c)/2, so that only triples fill a subset."""
    bound, sizes = problem.bound, problem.sizes
    return max(0, bound - 4 * min(sizes) + 1, 2 * max(sizes) - bound + 1)


def _padded(problem: ThreePartition) -> ThreePartition:
    c = _padding(problem)
    return ThreePartition([size + c for size in problem.sizes], problem.bound + 3 * c)
