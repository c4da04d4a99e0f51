"""The polytope as the page draws and maps it."""
