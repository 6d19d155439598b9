"""From rows of cells to drives."""
