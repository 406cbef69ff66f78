"""Scripts that rebuild the bundled tables from pinned packages."""
