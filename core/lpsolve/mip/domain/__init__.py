"""What the search adds to the bounds of a node: their reach, and what is learnt when they fail."""
