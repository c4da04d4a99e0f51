"""How problems and results are written for people."""
