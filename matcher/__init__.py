"""Pure computation: frozen records in, results out."""
