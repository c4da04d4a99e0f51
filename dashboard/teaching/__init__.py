"""What the page offers to read: lessons, examples and the manual."""
