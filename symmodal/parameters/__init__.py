"""Splits an answer into cases of its parameters."""
