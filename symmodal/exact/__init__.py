"""Ground fields, factors and their roots, sums of modes, and their conversion to SymPy."""
