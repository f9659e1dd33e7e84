"""Worked solutions that go through the values of the parameters case by case."""
