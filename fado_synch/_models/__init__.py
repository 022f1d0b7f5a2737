"""Random and exhaustive sources of automata."""

from .random import random_tables

__all__ = ["random_tables"]
