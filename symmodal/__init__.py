"""Exact modal analysis of linear systems, with worked solutions."""
