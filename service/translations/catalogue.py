"""Brings the catalogues up to date with the sentences in the code: `python -m service.translations.catalogue`."""

from pathlib import Path

from babel.messages import Catalog, pofile
from babel.messages.extract import extract_from_dir

from service.resources import TEMPLATES
from service.translations.translate import CATALOGUES

_JINJA = "jinja2.ext:babel_extract"


def sentences() -> Catalog:
    found, methods = Catalog(), [("**.py", "python"), ("**.html", _JINJA), ("**.txt", _JINJA)]
    options = {pattern: {"trimmed": "true", "silent": "false"} for pattern, _method in methods[1:]}
    for folder in (Path(__file__).parents[1], TEMPLATES):
        for _file, _line, message, _comments, _context in extract_from_dir(
            folder, methods, options, directory_filter=lambda _path: True
        ):
            found.add(message)
    return found


def main() -> None:
    for path in CATALOGUES.glob("*.po"):
        with path.open("rb") as file:
            catalogue = pofile.read_po(file)
        catalogue.update(sentences(), no_fuzzy_matching=True, update_creation_date=False)
        with path.open("wb") as file:
            pofile.write_po(file, catalogue, width=120, no_location=True, ignore_obsolete=True)


if __name__ == "__main__":
    main()
