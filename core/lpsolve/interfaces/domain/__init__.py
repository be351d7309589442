"""What presolve and the tree search share: propagation, probing, and the tightening of rows."""
