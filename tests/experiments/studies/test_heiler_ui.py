import pytest

from experiments.studies.heiler_ui import STUDY
from experiments.study import Options
from olg.types import silent


@pytest.fixture(scope="module")
def reproduction():
    return STUDY.run(Options(quick=True), silent)


def test_our_optima_are_ordered_and_beat_the_printed_policies(reproduction):
    ours = {claim.quantity: claim.ours for claim in reproduction.claims}
    best = {name: ours[f"({name}) at our optimum: average equivalent"] for name in ("A", "B", "C", "C'", "D")}
    for name, gain in best.items():
        assert gain >= ours[f"({name}) at the printed policy: average equivalent"]
    assert 0 <= best["A"] <= best["B"] <= best["C"]
    assert best["A"] <= best["D"]


def test_every_difference_has_a_note(reproduction):
    assert all(claim.cause for claim in reproduction.claims if claim.verdict != "match")
    assert [figure.name for figure in reproduction.figures] == ["figure-1-5", "figure-1-6", "figure-1-7"]
