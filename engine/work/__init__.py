"""Control of long computations: their budget, priority and cancellation."""

__all__: list[str] = []  # Nothing here is promised to users.
