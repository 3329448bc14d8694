"""Lecturers onto listed classes. `criteria`, `ledger`, `facts`, `result` and `verify` are plain Python."""
