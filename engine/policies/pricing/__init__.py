"""The prices of `priced`: their form, and how they are fitted to a problem."""
