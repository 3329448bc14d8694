"""Which offered classes to run."""
