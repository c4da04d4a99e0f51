"""Checks and limits on what users give, and where the shipped files are."""

__all__: list[str] = []  # Nothing here is promised to users.
