"""Batches as files: CSV, XLSX, JSON and JSON Lines, in and out."""
