"""The draft: students take turns, and earlier picks may change class to make room."""
