"""The parameters of the curves that have no typed grid, chosen to suit the problem."""
