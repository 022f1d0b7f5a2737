"""The stages of the default engine. docs/engine.md says why each is exact."""
