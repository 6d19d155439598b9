"""The commands that size drives, from files to files, here or through a service."""
