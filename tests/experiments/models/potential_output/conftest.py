import pytest

import experiments


@pytest.fixture(scope="package")
def run():
    """Run the scenario with short chains; two underscores in a keyword stand for a dot."""

    def short_run(**keys):
        short = {"sampler.sweeps": 300, "sampler.burn_in": 150, "sampler.thinning": 1, "sampler.chains": 2}
        return experiments.run("potential-germany", short | {key.replace("__", "."): keys[key] for key in keys})

    return short_run


@pytest.fixture(scope="package")
def base(run):
    return run()
