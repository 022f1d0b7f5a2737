"""The linear part of Berlinkov's algorithm. docs/linear-part.md states its steps."""
