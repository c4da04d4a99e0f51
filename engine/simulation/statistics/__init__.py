"""What a run counts, and the estimates and intervals that follow from the counts."""
