"""The bounds of a node: propagation, and what is learnt when it fails."""
