"""Asking a university's provider who someone is, by OpenID Connect or CAS. Nothing here reads or writes a database."""
