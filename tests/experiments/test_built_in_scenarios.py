import pandas as pd
import pytest

from experiments import list_scenarios, load_result, load_scenario

TITLE = r"=1+1 <b>$\frac{$</b>"


@pytest.mark.parametrize("name", list_scenarios())
def test_it_runs_offline_and_opens_again(olg, tmp_path, monkeypatch, name):
    monkeypatch.setattr("socket.socket.connect", None)
    done = olg("run", name, "--set", f"title={TITLE}", "--out", "out")
    assert done.status == 0, done.err
    result = load_result("out")
    assert result.scenario == load_scenario(name, {"title": TITLE})
    assert result.results and result.seconds["solve"] > 0
    assert result.checks or name == "population-germany"  # Without assumptions it only tabulates the UN's figures.
    for file in (tmp_path / "out/tables").iterdir():
        assert result.tables[file.stem].shape == pd.read_csv(file).shape
    report = (tmp_path / "out/report.html").read_text("utf-8")
    assert "&lt;b&gt;" in report and "<b>" not in report
    assert report.count("<img") == len(list((tmp_path / "out/figures").iterdir())) > 0
