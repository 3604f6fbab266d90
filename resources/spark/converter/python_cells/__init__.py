"""Runs a notebook's Python so that no decision is taken on a value that only the data could give."""
