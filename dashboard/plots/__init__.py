"""A run's queue plots, drawn with HoloViews. It is imported on first use, to keep the launch short."""
