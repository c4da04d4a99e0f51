"""Background work, and the store in which visitors share it."""
