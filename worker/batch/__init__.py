"""Sizing many drives in chunks. The same code serves workers and the command line."""
