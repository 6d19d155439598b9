"""The catalogue, indexed: each belt with its widths and lengths, and its designation."""
