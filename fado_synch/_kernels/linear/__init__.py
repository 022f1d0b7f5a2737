"""The seven steps of the linear part. docs/linear-part.md states them."""
