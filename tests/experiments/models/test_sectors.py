import json

import numpy as np
import pytest

from experiments import compare, run
from olg.errors import InputError

THREE_SECTORS = """
model = "sectors"

[production]
sectors = ["NA", "=1+1", "<b>$x$</b>"]
machine_elasticity = [1.0, 0.5, 0.2]

[[workers.by_age]]
from_age = 50
transfer = [[1.0, 0.8, 0.7], [0.8, 1.0, 0.8], [0.7, 0.8, 1.0]]
switching_cost = 0.05
"""


def test_the_contract(olg, tmp_path):
    assert (
        olg("run", "sectors-germany", "--set", "demography.growth_rate=-0.02", "--out", "a", "--no-report").status == 0
    )
    summary = json.loads((tmp_path / "a" / "summary.json").read_text())
    assert 0 < summary["results"]["interest_rate"] < run("sectors-germany").results["interest_rate"]
    assert 0.55 < summary["results"]["labour_share"] < 0.65
    assert "I1 allows no net investment" in summary["warnings"][0]


def test_own_sectors_and_matrices_rerun_and_compare(olg, tmp_path):
    (tmp_path / "three.toml").write_text(THREE_SECTORS)
    first = run(tmp_path / "three.toml", out=tmp_path / "a")
    assert run(tmp_path / "a" / "scenario.toml").results == first.results
    assert "<b>$x$" not in (tmp_path / "a" / "report.html").read_text()
    leaving = first.tables["ages"].query("sector == 'NA'").set_index("age")["switching_rate"]
    assert leaving[50] < leaving[49] / 2

    run("sectors-germany-sequence", {"path.last_year": 2005}, out=tmp_path / "b", report=False)
    tables = compare(tmp_path / "a", tmp_path / "b", out=tmp_path / "c")
    assert list(tables["sectors"]["sector"][:3]) == ["NA", "=1+1", "<b>$x$</b>"]


def test_a_transition_under_i1_comes_with_both_sequences():
    result = run("sectors-germany", {"path.kind": "transition", "path.last_year": 2010})
    funded = run("sectors-germany-transition", {"path.last_year": 2010})
    np.testing.assert_allclose(result.tables["funded_sequence"], funded.tables["sequence"])
    np.testing.assert_allclose(result.tables["transition"], funded.tables["transition"])
    assert list(result.tables["transition"]["year"].iloc[[0, -1]]) == [1950, 2400]
    assert not funded.warnings


def test_welfare_gains_follow_a_rise_in_all_incomes():
    """With Cobb-Douglas bundles, twice the human capital and twice the cost of patents only double every amount."""
    keys = {"production.machine_elasticity": 1, "path.last_year": 2004}
    base = run("sectors-germany-transition", keys)
    richer = run(
        "sectors-germany-transition", keys | {"workers.initial_human_capital": 2, "technology.patent_cost": 0.01}
    )
    tables = compare(base, richer)
    np.testing.assert_allclose(tables["welfare"]["gain"], 1, rtol=1e-7)
    assert tables["welfare_summary"]["gain"][0] == 100


def test_no_welfare_is_given_across_preferences():
    assert "welfare_summary" not in compare(
        run("sectors-germany"), run("sectors-germany", {"workers.risk_aversion": 3})
    )


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"demography.survival_year": 1900}, "demography.survival_year = 1900"),
        ({"path.kind": "sequence", "path.first_year": 1940}, "path.first_year = 1940"),
        ({"path.last_year": 2000}, "must come before"),
        ({"technology.licence_cost": [0.1, 0.1, 0.1]}, "technology.licence_cost needs 2 entries"),
        ({"technology.patent_convexity": 1.1}, "not convex"),
        ({"demography.retirement_age": 75, "demography.last_age": 70}, "demography.retirement_age"),
    ],
)
def test_bad_keys_are_named(keys, message):
    with pytest.raises(InputError, match=message):
        run("sectors-germany", keys)


def test_a_short_horizon_exits_with_3(olg):
    finished = olg("run", "sectors-germany-transition", "--set", "path.horizon=2100", "--no-report")
    assert finished.status == 3
    assert "longer horizon" in " ".join(finished.err.split())
