import numpy as np
import pytest
from scipy import signal

from olg.errors import SolutionError
from olg.projections.sampling.diagnostics import diagnose, effective_sample_size, geweke_score, r_hat


def autoregression(persistence, shape):
    shocks = np.random.default_rng(0).normal(size=shape)
    return signal.lfilter([1], [1, -persistence], shocks, axis=1)[:, 200:]


@pytest.mark.parametrize("persistence", [0, 0.5, 0.9])
def test_converged_chains_give_the_closed_forms(persistence):
    draws = autoregression(persistence, (4, 2200, 150))
    expected = 8000 * (1 - persistence) / (1 + persistence)
    assert effective_sample_size(draws).mean() == pytest.approx(expected, rel=0.05)
    assert r_hat(draws).max() < 1.04
    scores = geweke_score(draws)
    assert abs(scores.mean()) < 0.25 and 0.82 < scores.std() < 1.18
    assert diagnose({str(index): draws[:, :, index] for index in range(20)}).warning is None


def test_each_fault_is_named():
    draws = autoregression(0, (4, 1200))
    apart, unsettled = draws + np.array([0, 0, 0, 2])[:, None], draws + 0.5 * (np.arange(1000) < 100)
    assert "R-hat is 1.3" in diagnose({"good": draws, "apart": apart}).warning
    assert "for unsettled" in diagnose({"good": draws, "unsettled": unsettled}).warning
    assert "slow has" in diagnose({"good": draws, "slow": autoregression(0.995, (4, 1200))}).warning
    with pytest.raises(SolutionError, match="broken"):
        diagnose({"broken": draws * np.nan})


def test_a_constant_passes_and_chains_stuck_at_different_values_do_not():
    assert diagnose({"fixed": np.full((1, 200), 0.1)}).warning is None
    assert "R-hat" in diagnose({"stuck": np.repeat([[0.0], [1.0]], 200, axis=1)}).warning
