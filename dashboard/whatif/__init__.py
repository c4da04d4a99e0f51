"""Comparisons with a pinned result, and sweeps of one number."""
