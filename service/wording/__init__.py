"""How we say things: times, names and reasons, in pages, mail and files."""
