"""Where each class goes in a picture of the graph."""
