"""One square matrix: spectrum, nullity table, chains, Jordan form, Vandermonde, exponential, power."""
