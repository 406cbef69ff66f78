"""Where the bundled tables lie. Scripts in `calibration.bundle` rebuild them; CREDITS.md beside them gives licences."""

from pathlib import Path

TABLES = Path(__file__).with_name("tables")
