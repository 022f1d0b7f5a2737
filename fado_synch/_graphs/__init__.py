"""The graphs of states, of pairs and of sets: sinks, preimages, and the searches over pairs and images."""
