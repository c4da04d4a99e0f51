"""Exact linear algebra and linear programming. Nothing here knows about matching."""
