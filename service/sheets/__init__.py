"""Programme files in, result files out."""

from service.sheets.output import csv_text
from service.sheets.programme import read_programme, write_programme
from service.sheets.results import read_assignment, result_csv, summary, write_result

__all__ = ["csv_text", "read_assignment", "read_programme", "result_csv", "summary", "write_programme", "write_result"]
