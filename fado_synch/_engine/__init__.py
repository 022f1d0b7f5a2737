"""The default engine: exact stages, each of which hands on what it cannot settle. See docs/engine.md."""
