"""Checks and limits on what users give, and where the shipped files are."""
