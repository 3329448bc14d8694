"""The workbook that a coordinator with no files of their own fills in."""

from service.sheets.writing.books import workbook
from service.sheets.writing.output import Sheet
from service.translations.translate import _


def blank_workbook() -> bytes:
    """Each heading shows how to write its cells. What is in brackets is passed over on reading."""
    classes = [
        _("Course code (CS101)"),
        _("Course name"),
        _("Section (A)"),
        _("Credits"),
        _("Day (Mon, or Tue Thu)"),
        _("Time (08:00-09:40)"),
        _("Lecturer (a name, or TBA)"),
        _("Quota"),
    ]
    wishes = [_("Name"), _("Email"), _("University"), _("Courses (best first: CS101, CS202)")]
    times = _("Availability (Mon morning, Wed 13:00-17:00)")
    return workbook(
        {
            _("Classes"): Sheet(classes, []),
            _("Students"): Sheet([_("Student id"), *wishes, times], []),
            _("Lecturers"): Sheet([_("Staff id"), *wishes, times], []),
        }
    )
