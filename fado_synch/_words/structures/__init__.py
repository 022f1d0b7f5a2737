"""What the searches are built on: the graph of states, the table of pairs, and a trie of sets."""
