"""The four ways to e^{At} and Aᵏ."""
