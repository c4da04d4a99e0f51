"""The runs, exact answers and frontier behind one visitor's pictures."""
