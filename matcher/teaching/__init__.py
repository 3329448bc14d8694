"""Lecturers' rules, in the forms that the searches need."""
