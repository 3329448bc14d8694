"""The files that we write: CSV, workbooks, results and reports."""
