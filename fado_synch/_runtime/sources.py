"""The source files that go into a kernel.

A kernel compiles in the kernels, constants and types that its module imports. Numba watches only the
kernel's own file, and would load stale code after a change in another.
"""

import functools
import hashlib
import re
from pathlib import Path

# A test checks this against Python's parser, which takes 50 times as long.
_IMPORT = re.compile(r"^from (\.+)([\w.]*) import (\([^)]*|.*)", re.M)


@functools.cache
def digest(source: Path) -> str:
    """Of a kernel's file and of all that it imports from the package."""
    return hashlib.sha256("\0".join(map(_text, sources(source))).encode()).hexdigest()


def sources(source: Path) -> list[Path]:
    """The file, and every file that it reaches by relative imports at the top level."""
    found = [source]
    for path in found:
        found += [imported for imported in _imported_by(path) if imported not in found]
    return found


@functools.cache
def _imported_by(path: Path) -> list[Path]:
    found = []
    for dots, module, names in _IMPORT.findall(_text(path)):
        base = path.parents[len(dots) - 1].joinpath(*module.split("."))
        if not base.is_dir():
            found.append(base.with_suffix(".py"))
            continue
        for name in re.findall(r"(?:^|[,(])\s*(\w+)", re.sub("#.*", "", names)):
            found += _files_of(base / name) or _files_of(base)
    return list(dict.fromkeys(found))


def _files_of(module: Path) -> list[Path]:
    """A lazy package has its imports in its stub."""
    files = module.with_suffix(".py"), module / "__init__.py", module / "__init__.pyi"
    return [file for file in files if file.is_file()]


@functools.cache
def _text(path: Path) -> str:
    return path.read_text("utf-8")
