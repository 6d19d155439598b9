"""What the belt carries: load cases, and how they divide between pulleys and spans."""
