"""Worked solutions for state-space systems."""
