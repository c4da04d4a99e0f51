"""A run's queue plots, drawn with Bokeh."""
