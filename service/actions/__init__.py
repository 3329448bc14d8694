"""The one path by which pages, the API, commands and the scheduler change anything.

An action takes a connection and the time, checks the rules, and stores the change with its event in one transaction.
It raises `Invalid` for bad fields and `Refused` for what cannot be done now; either way nothing is written.
"""
