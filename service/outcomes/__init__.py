"""What a release means for each person, and in total."""
