"""The main job, from a programme to a result."""
