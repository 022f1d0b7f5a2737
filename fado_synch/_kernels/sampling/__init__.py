"""Kernels for the nonisomorphic model."""
