"""Running the matcher: when, on what, and in which process."""
