import itertools
import json
import random

import pytest

from core.coverage.models import CHOICES
from core.coverage.placements import cover
from core.coverage.problem import Coverage
from tests.core.coverage.regions import two_towns
from tests.incidents import AT

BASES, PLACES = "ABC", "uvwxy"


def random_data(seed):
    rng = random.Random(seed)
    return {
        "format": 1,
        "limit_min": 10,
        "service_min": 40,
        "move_cost": rng.choice((0.01, 0.1)),
        "periods": [
            {"name": name, "minutes": 480, "vehicles": rng.randint(1, 4)} for name in "pqr"
        ],
        "bases": [{"id": name, "max_vehicles": rng.randint(2, 3), **AT} for name in BASES],
        "demand": [{"id": n, "calls": [rng.uniform(0, 9) for _ in "pqr"], **AT} for n in PLACES],
        "travel": [
            {"from": a, "to": b, "ambulance_min": rng.randint(2, 18)}
            for a, b in itertools.permutations(BASES + PLACES, 2)
        ],
    }


class ByHand:
    """The formulas of docs/coverage.md, written out plainly."""

    def __init__(self, data):
        self.data = data
        self.minutes = {(leg["from"], leg["to"]): leg["ambulance_min"] for leg in data["travel"]}

    def calls(self, period):
        return {place["id"]: place["calls"][period] for place in self.data["demand"]}

    def placements(self, period):
        rooms = (range(base["max_vehicles"] + 1) for base in self.data["bases"])
        fleet = self.data["periods"][period]["vehicles"]
        return [counts for counts in itertools.product(*rooms) if sum(counts) == fleet]

    def covered(self, period, counts, local):
        calls, total = self.calls(period), 0
        for place, own in calls.items():
            k = sum(
                n for base, n in zip(BASES, counts, strict=True) if self.minutes[base, place] <= 10
            )
            near = sum(c for other, c in calls.items() if self.minutes.get((place, other), 0) <= 10)
            work = near / max(1, k) if local else sum(calls.values()) / sum(counts)
            total += own * (1 - min(1, work * 40 / 480) ** k)
        return total

    def drive(self, period, counts):
        used = [base for base, n in zip(BASES, counts, strict=True) if n]
        return sum(c * min(self.minutes[b, p] for b in used) for p, c in self.calls(period).items())

    def moving(self, before, after):
        a, b = (
            [base for base, n in zip(BASES, c, strict=True) for _ in range(n)]
            for c in (before, after)
        )
        size = min(len(a), len(b))
        pairings = itertools.product(
            itertools.combinations(a, size), itertools.permutations(b, size)
        )
        return min(
            sum(self.minutes.get(pair, 0) for pair in zip(x, y, strict=True)) for x, y in pairings
        )


@pytest.mark.parametrize("seed", range(12))
def test_each_exact_model_against_enumeration(seed):
    hand = ByHand(data := random_data(seed))
    problem = Coverage.from_dict(data)
    for model, local in (("timexclp", False), ("lr-mexclp", True)):
        found = cover(problem, model)
        assert found.proven
        for i, placed in enumerate(found.periods):
            best = max(hand.covered(i, counts, local) for counts in hand.placements(i))
            assert placed.coverage * sum(hand.calls(i).values()) == pytest.approx(best)
    for model in ("p-median", "sos")[: 1 + (seed < 2)]:
        for i, placed in enumerate(cover(problem, model).periods):
            best = min(hand.drive(i, counts) for counts in hand.placements(i))
            assert placed.mean_response_min * sum(hand.calls(i).values()) == pytest.approx(best)

    def worth(plan):
        moving = sum(itertools.starmap(hand.moving, itertools.pairwise(plan)))
        return (
            sum(hand.covered(i, c, True) for i, c in enumerate(plan)) - data["move_cost"] * moving
        )

    found = cover(problem, "hybrid")
    ours = [tuple(placed.placement) for placed in found.periods]
    assert worth(ours) == pytest.approx(
        max(map(worth, itertools.product(*map(hand.placements, range(3)))))
    )
    listed = sum(move.vehicles * move.minutes for placed in found.periods for move in placed.moves)
    assert listed == sum(itertools.starmap(hand.moving, itertools.pairwise(ours)))

    data["periods"] = data["periods"][:1]
    data["demand"] = [place | {"calls": place["calls"][:1]} for place in data["demand"]]
    (placed,) = cover(Coverage.from_dict(data), "mexclp").periods
    assert hand.covered(0, placed.placement, False) == pytest.approx(
        max(hand.covered(0, counts, False) for counts in hand.placements(0))
    )


@pytest.mark.parametrize("model", CHOICES)
@pytest.mark.parametrize(
    ("data", "message"),
    [
        (two_towns(bases=[]), "no bases"),
        (two_towns(calls=(0, 0)), "has no calls"),
        (two_towns(0), "no ambulances"),
        (two_towns(9), "hold only 6 of the 9"),
        (two_towns(limit_min=1), "No base reaches D0, D1"),
        (two_towns(calls=(60, 2)), "more work than the fleet can do"),
        (two_towns(calls=(float("nan"), 2)), "demand, row 1 (D0), calls"),
    ],
)
def test_bad_input_says_so(command, tmp_path, model, data, message):
    (tmp_path / "p.json").write_text(json.dumps(data | {"move_cost": 0.1}))
    code, output, notes = command(
        "cover", tmp_path / "p.json", "--model", model, "--json", "--seconds", 0.3
    )
    assert message in notes
    assert code == 2 or 0 <= json.loads(output)["periods"][0]["expected_coverage"] <= 1
