"""Work beside a user's own calibration.py, which hides our package of that name."""

import pkgutil
import sys
from importlib import import_module, util
from pathlib import Path

NAME = "calibration"
OURS = Path(__file__).resolve().parents[1] / NAME


def load_hidden_modules() -> None:
    """If the name is taken, import our modules now and give it back. The user's file is neither run nor replaced.

    `from calibration.fitting import ...` finds a module already imported without looking at its parent.
    """
    found = getattr(sys.modules[NAME], "__spec__", None) if NAME in sys.modules else util.find_spec(NAME)
    if found and found.origin and Path(found.origin).resolve().parent == OURS:
        return
    theirs = sys.modules.get(NAME)
    ours = util.spec_from_file_location(NAME, OURS / "__init__.py")
    assert ours is not None
    sys.modules[NAME] = util.module_from_spec(ours)
    try:
        for module in pkgutil.iter_modules([str(OURS)]):
            import_module(f"{NAME}.{module.name}")
    finally:
        del sys.modules[NAME]
        if theirs is not None:
            sys.modules[NAME] = theirs
