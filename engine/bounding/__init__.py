"""A linear program that every stable policy's rates and mean queues satisfy, at any size."""

__all__: list[str] = []  # Users reach it through `engine.bound`.
