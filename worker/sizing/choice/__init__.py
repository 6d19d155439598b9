"""The search among the allowed belts: their pulleys, length and width, and their ranking."""
