"""What every subject shares: `Automaton`, tables, the public types, errors and checks of arguments."""
