"""Compiled code. Kernels take plain, checked arrays and know nothing of FAdo or files."""
