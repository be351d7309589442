"""The rounds of cuts, and the cliques and implications that they use."""
