"""Compiles the methods of structs to machine code. It knows nothing of matching."""
