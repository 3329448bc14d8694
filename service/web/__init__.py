"""Thin handlers, by audience. Each is a plain function of a `Visit`, run on one of the database's threads."""
