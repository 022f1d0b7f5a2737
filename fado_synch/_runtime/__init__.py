"""What runs the algorithms: compiling and caching, machine instructions, threads and lazy imports."""
