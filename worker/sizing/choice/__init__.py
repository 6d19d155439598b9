"""Choosing what the request leaves out: belt, teeth, and the alternatives."""
