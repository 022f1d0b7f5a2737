"""The types of flags' values."""

import argparse
import re
from collections.abc import Callable
from decimal import Decimal

_NUMBER = r"[0-9]{1,40}(?:\.[0-9]{1,20})?(?:e\+?[0-9]{1,2})?"


def whole_number(least: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        digits = text.lower().replace("_", "")
        if re.fullmatch(_NUMBER, digits) and least <= (number := Decimal(digits)) == int(number):
            return int(number)
        raise argparse.ArgumentTypeError(f"expected a whole number from {least}, not {text!r}")

    return parse


def size(text: str) -> int:
    """Bytes. K, M, G and T are powers of 1024, however they are spelled."""
    parts = re.fullmatch(rf"({_NUMBER}) ?(?:([kmgt])i?)?b?", text.lower().replace("_", ""))
    if parts is None:
        raise argparse.ArgumentTypeError(f"expected a size such as 500M or 8G, not {text!r}")
    return int(Decimal(parts[1]) * 1024 ** " kmgt".index(parts[2] or " "))


def seconds(text: str) -> float:
    if not re.fullmatch(_NUMBER, text.lower()):
        raise argparse.ArgumentTypeError(f"expected a number of seconds such as 0.5 or 60, not {text!r}")
    return float(text)
