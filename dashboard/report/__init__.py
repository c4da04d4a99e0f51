"""A recommendation as one HTML file to hand over, and the tables that it shares with the page."""
