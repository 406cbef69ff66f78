"""exp and log in plain arithmetic, so that the compiler vectorises the loops that call them.

The library functions take one number at a time and would cost most of a household's solution. These are good to a few
units in the last place for positive, finite, normal numbers, and do not handle any others.
"""

import numpy as np

from olg.compiled import kernel

FAST = {"contract", "nsz", "arcp"}
"""The `fastmath` flags of kernels that call these; reassociation would break the rounding in `exp`."""

LOG_2_HIGH, LOG_2_LOW = 6.93147180369123816490e-01, 1.90821492927058770002e-10
ROUNDER = 1.5 * 2.0**52  # Adding it leaves the nearest whole number in the lowest bits.
ROOT_HALF_BITS = 0x3FE6A09E667F3BCD


@kernel(fastmath=FAST, forceinline=True)
def exp(x: float) -> float:
    """2^n exp(r) with |r| <= log(2) / 2, by Taylor's series. Arguments are clipped to +-700."""
    x = min(max(x, -700.0), 700.0)
    shifted = x * 1.4426950408889634 + ROUNDER
    n = shifted - ROUNDER
    r = x - n * LOG_2_HIGH - n * LOG_2_LOW
    r2 = r * r
    r4 = r2 * r2
    low = (1 / 2 + r * (1 / 6)) + r2 * (1 / 24 + r * (1 / 120))
    middle = (1 / 720 + r * (1 / 5040)) + r2 * (1 / 40320 + r * (1 / 362880))
    high = (1 / 3628800 + r * (1 / 39916800)) + r2 * (1 / 479001600)
    power = np.int64((np.float64(shifted).view(np.int64) + 1023) << 52).view(np.float64)
    return (1 + (r + r2 * (low + r4 * (middle + r4 * high)))) * power


@kernel(fastmath=FAST, forceinline=True)
def log(x: float) -> float:
    """n log(2) + log(m) with m within a factor of root two of one, by the series of 2 artanh((m - 1) / (m + 1))."""
    bits = np.float64(x).view(np.int64)
    n = (bits - ROOT_HALF_BITS) >> 52
    m = np.int64(bits - (n << 52)).view(np.float64)
    s = (m - 1) / (m + 1)
    z = s * s
    z2 = z * z
    low = (2 / 3 + z * (2 / 5)) + z2 * (2 / 7 + z * (2 / 9))
    high = (2 / 11 + z * (2 / 13)) + z2 * (2 / 15 + z * (2 / 17) + z2 * (2 / 19))
    return np.int32(n) * 0.6931471805599453 + s * (2 + z * (low + z2 * z2 * high))
