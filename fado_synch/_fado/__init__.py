"""All that needs FAdo, which takes half a second to import and so loads on first use. See the stub."""

from .._runtime.lazy import attach

__getattr__, __dir__, __all__ = attach(__name__, __file__)
