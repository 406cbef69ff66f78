import json

import numpy as np
import pytest

from experiments import compare, load_result, run

NAME = "unemployment-insurance"
SMALL = {"workers.working_quarters": 60, "workers.retired_quarters": 30, "grid.human_capital_points": 5}


def settings(values):
    return [word for key, value in values.items() for word in ("--set", f"{key}={value}")]


def test_a_run_keeps_the_contract_and_repeats(olg, tmp_path):
    policy = {"policy.replacement_rate": 0.4, "policy.floor": 0.4, "policy.cap": 0.6, "policy.benefit_quarters": 2}
    assert olg("run", NAME, *settings(SMALL | policy), "--out", "first", "--no-report").status == 0
    results = json.loads((tmp_path / "first/summary.json").read_text())["results"]
    assert {"ui_tax_rate", "pension", "transfer"} <= results.keys()
    assert load_result(tmp_path / "first").tables["profiles"]["benefit"].round(9).between(0.4, 0.6).all()
    assert run(tmp_path / "first/scenario.toml").results == results


def test_comparing_stored_runs_gives_the_optimisers_gain(olg, tmp_path):
    run(NAME, SMALL, out=tmp_path / "base", report=False)
    best = run(f"{NAME}-optimal", SMALL | {"optimisation.knots": 2}, out=tmp_path / "best")
    done = olg("compare", "base", "best", "--out", "both")
    assert done.status == 0
    assert f"{100 * best.results['welfare_gain']:.2f}" in done.out

    knots = best.tables["policy"].query("type == 'low'")["replacement_rate"].tolist()
    again = run(NAME, SMALL | {"policy.replacement_rate": knots})
    welfare = compare(tmp_path / "base", tmp_path / "best", again)["welfare"]
    for column in ("gain", "gain_mean", "gain_type_1", "gain_type_3"):
        np.testing.assert_allclose(welfare[column], best.results[f"welfare_{column}"], atol=1e-8)


def test_a_coarse_grid_is_flagged():
    assert not run(NAME, SMALL).warnings
    assert "grid.asset_points" in run(NAME, SMALL | {"grid.asset_points": 20}).warnings[0]


def test_other_preferences_get_no_welfare():
    assert "welfare" not in compare(run(NAME, SMALL), run(NAME, SMALL | {"workers.leisure_weight": 2}))


def test_a_world_without_benefits_has_a_report_and_compares(tmp_path):
    none = run(NAME, SMALL | {"policy.benefit_quarters": 0}, out=tmp_path / "none")
    assert none.results["ui_tax_rate"] == pytest.approx(0, abs=1e-9)
    assert compare(tmp_path / "none", run(NAME, SMALL), out=tmp_path / "both")["welfare"]["gain"][0] > 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"policy.floor": 0.8, "policy.cap": 0.5}, "floor (0.8) is above the cap (0.5)"),
        ({"types.shares": [0.2, 0.5, 0.2]}, "type shares must sum to one"),
        ({"workers.borrowing_limit": -40}, "borrowing limit of -40 allows zero or negative consumption"),
        ({"government.income_tax_rate": 0}, "allows zero or negative consumption"),
        ({"policy.replacement_rate": 50}, "50 % is 0.5"),
        ({"policy.replacement_rate": [[0.5], [0.4]]}, "has 2 list(s), but there are 3 type(s)"),
        ({"types.shares": [0.5, 0.5]}, "initial_human_capital has 3"),
        ({"types.separation_rate": [0.1, 0.2]}, "one for each of the 9 separation_ages"),
        ({"types.initial_assets": -2}, "below workers.borrowing_limit"),
        ({"types.learning_ability": 0.5, "types.learning_curvature": 0.9}, "would grow to"),
        ({"government.net_contributions": [[0, 0, 0]]}, "needs budgets"),
        ({"optimisation.hold_redistribution": "true"}, "needs instruments"),
        ({"grid.asset_points": 4000, "grid.human_capital_points": 400}, "needs about"),
    ],
)
def test_bad_input_says_what_is_wrong(olg, changes, message):
    done = olg("run", NAME, *settings(SMALL | changes))
    assert done.status == 2
    assert message in " ".join(done.err.split())


def test_calibrating_without_data_names_the_key(olg):
    done = olg("calibrate", NAME)
    assert done.status == 2
    assert "data.file" in done.err
