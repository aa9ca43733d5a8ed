"""An anytime treewidth solver."""
