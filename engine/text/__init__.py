"""How problems and results are written for people."""

__all__: list[str] = []  # Nothing here is promised to users.
