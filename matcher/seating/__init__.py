"""Students into classes."""
