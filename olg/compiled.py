"""The decorator for numba kernels."""

from collections.abc import Callable
from typing import Any, TypeVar, overload

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(**options: Any) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, **options: Any) -> Any:
    """Compile on first call and cache on disk. Division by zero gives inf or nan, as in numpy.

    numba notices only changes to a kernel's own file: after editing a kernel that is called from another file,
    delete that file's `__pycache__`.
    """
    if function is None:
        return lambda later: kernel(later, **options)
    options = {"error_model": "numpy", "nogil": True, **options}
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:  # Neither the install folder nor the user's cache folder is writable.
        return numba.njit(**options)(function)
