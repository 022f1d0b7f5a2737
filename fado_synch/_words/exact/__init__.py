"""The exact search: shortest words, and proofs that there is none, by pruned levels of sets."""
