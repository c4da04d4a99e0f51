"""The numba kernels. Only `engine.simulation.compiler` imports them, so that nothing else waits for numba."""
