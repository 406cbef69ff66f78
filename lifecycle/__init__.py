"""Compiled life-cycle households, one subpackage each."""
