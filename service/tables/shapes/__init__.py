"""Brings a list of any shape into that of a plain table: a header, and one row for each drive."""
