"""The node loop, the open nodes, and branching."""
