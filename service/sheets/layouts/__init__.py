"""Where a sheet's header is, and what its headings mean."""
