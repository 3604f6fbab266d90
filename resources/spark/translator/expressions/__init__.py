"""From the tree of an expression to a Value."""
