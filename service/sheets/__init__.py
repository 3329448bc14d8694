"""Programme files in, result files out."""

from service.sheets.previous import read_assignment
from service.sheets.programme import read_programme, write_programme
from service.sheets.writing.output import csv_text
from service.sheets.writing.results import result_csv, write_result

__all__ = ["csv_text", "read_assignment", "read_programme", "result_csv", "write_programme", "write_result"]
