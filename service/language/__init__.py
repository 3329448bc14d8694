"""Words: translations, and reading days, times and names as people write them."""
