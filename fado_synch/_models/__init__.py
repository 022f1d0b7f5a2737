"""Random and exhaustive sources of automata."""

from .exhaustive import all_tables
from .random import random_tables

__all__ = ["all_tables", "random_tables"]
