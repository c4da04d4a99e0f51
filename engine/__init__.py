"""Online stochastic matching: exact theory, simulation and stationary solutions."""
