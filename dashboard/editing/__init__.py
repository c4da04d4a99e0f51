"""One visitor's scenario and settings, and the changes made to them."""
