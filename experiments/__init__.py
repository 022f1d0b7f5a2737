"""The studies and benchmarks that are built on `fado_synch`."""
