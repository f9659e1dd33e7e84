"""(A, B, C, D): transformations, realizations, responses and structure."""
