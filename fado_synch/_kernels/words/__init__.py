"""Kernels that find and replay reset words."""
