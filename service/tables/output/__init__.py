"""Tables of results, and the template."""
