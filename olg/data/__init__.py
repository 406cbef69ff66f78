"""Readers for publishers' files, and the bundled tables."""
