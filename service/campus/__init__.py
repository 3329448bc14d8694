"""Campus timetables: reading their input, and showing their result."""
