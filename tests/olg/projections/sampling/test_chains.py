import numpy as np
import pytest

from olg.errors import InputError
from olg.projections.sampling import SamplerSettings
from olg.projections.sampling.chains import run_chains


def test_draws_depend_on_seed_label_and_chain_but_not_on_threads(monkeypatch):
    def draws(threads, seed=1, label="a"):
        monkeypatch.setattr("olg.projections.sampling.chains.thread_count", lambda: threads)
        return np.array(run_chains(lambda rng: rng.normal(size=50), SamplerSettings(seed=seed), label))

    np.testing.assert_array_equal(draws(1), draws(3))
    assert len(np.unique([draws(1), draws(1, seed=2), draws(1, label="b")])) == 3 * 4 * 50


def test_a_burn_in_that_leaves_nothing_is_refused():
    with pytest.raises(InputError, match="keep 0 draws"):
        SamplerSettings(sweeps=500, burn_in=1000)
