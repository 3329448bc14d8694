"""What the searches share: arrays, compiling, annealing, integer programmes and the time allowed."""
