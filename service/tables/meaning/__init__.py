"""What each column means, by its header and its cells."""
