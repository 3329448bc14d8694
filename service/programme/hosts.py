"""Which university hosts a class."""

from matcher.model import Class, Programme
from service.programme.stand_ins import PREFIX


def host_of(programme: Programme, class_: Class) -> str:
    """The university that it names; or else its lecturer's; or with no lecturer its course's."""
    if class_.university or (class_.lecturer and not class_.lecturer.startswith(PREFIX)):
        return class_.university or getattr(programme.lecturers.get(class_.lecturer), "university", "")
    return getattr(programme.courses.get(class_.course), "university", "")
