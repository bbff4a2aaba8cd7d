"""The gauge groups, their representations and their invariant tensors."""
