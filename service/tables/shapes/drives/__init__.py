"""Reads an assembly of a bill as one drive."""
