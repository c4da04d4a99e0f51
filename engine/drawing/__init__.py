"""Where each class goes in a picture of the graph."""

__all__: list[str] = []  # Nothing here is promised to users.
