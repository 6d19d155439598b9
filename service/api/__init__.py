"""Thin Flask routes: validate, record, enqueue, read."""
