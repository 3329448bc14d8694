"""Meetings into periods and rooms."""
