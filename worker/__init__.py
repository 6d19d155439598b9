"""The engineering, its belt data, and the jobs that run it."""
