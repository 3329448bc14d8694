"""What a valid programme is: its tables, how each cell is read, and the one validator."""
