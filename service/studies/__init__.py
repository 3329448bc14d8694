"""The papers' experiments, repeated on synthetic programmes."""
