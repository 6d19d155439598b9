"""Everything a caller touches: routes, files, documents, the page and the commands."""
