"""What a file may ask of the readers. docs/formats.md lists these for users."""

MAX_FILE_BYTES = 2**30
MAX_AUTOMATA = 10**6  # in one file
MAX_NESTING = 100  # DOT subgraphs and XML elements
MAX_INPUT_BITS = 20  # KISS2; each input word becomes a letter

# A short file can stand for a large table. These bound the totals over one file.
MAX_ENTRIES = 10**8  # states × letters, where the file lists only the transitions that exist
MAX_CUBE_ENTRIES = 4 * MAX_ENTRIES  # entries that KISS2 rows cover, overlaps counted
MAX_SUBGRAPH_EDGES = 10**6  # edges that `{a b} -> {c d}` stands for
MAX_RANGE_LETTERS = 10**6  # letters that the distinct ranges such as [a-z] stand for
MAX_SHARED_MOVES = 10**7  # transitions past the first on labels with several letters
