"""Any file of tables as grids of text, within stated limits. One format a module."""

from service.sheets.formats.files import SUFFIXES, Opened, read_files

__all__ = ["SUFFIXES", "Opened", "read_files"]
