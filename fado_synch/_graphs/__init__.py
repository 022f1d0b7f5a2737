"""The graphs of states and of pairs: sinks, preimages and the search over all pairs."""
