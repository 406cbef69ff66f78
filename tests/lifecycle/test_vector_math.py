import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifecycle.vector_math import exp, log


@settings(max_examples=300)
@given(st.floats(-699, 699))
def test_exp_agrees_with_the_library(x):
    assert exp(x) == pytest.approx(math.exp(x), rel=1e-15, abs=0)


@settings(max_examples=300)
@given(st.floats(1e-300, 1e300) | st.floats(0.5, 2))
def test_log_agrees_with_the_library(x):
    assert log(x) == pytest.approx(math.log(x), rel=1e-15, abs=0)
