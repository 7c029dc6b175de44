"""The version for learning: its circuit, its schematic, and where each leg goes."""
