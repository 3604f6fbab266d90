"""From the tree of a query to a Block, and from a Block to SQL."""
