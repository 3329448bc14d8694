import re
from pathlib import Path

import click
from click.testing import CliRunner

from service.cli import main

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))}


def test_every_command_and_option_is_documented():
    manual, context = "".join(PAGES.values()), click.Context(main)
    for name in main.list_commands(context):
        options = [flag for param in main.get_command(context, name).params for flag in param.opts if "--" in flag]
        assert [word for word in (f"sekelas {name}", *options) if word not in manual] == []


def test_every_link_leads_somewhere():
    for path, text in PAGES.items():
        for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            target = (path.parent / file).resolve() if file else path
            assert target.exists(), (path.name, file)
            headings = re.findall(r"(?m)^#+ (.*)", PAGES[target]) if anchor else []
            assert not anchor or anchor in [
                re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in headings
            ]


def test_the_ten_minute_path_says_what_the_manual_says(tmp_path):
    page = PAGES[ROOT / "docs" / "start.md"]
    for name, text in re.findall(r"(?ms)^`(\w+\.csv)`.*?```csv\n(.*?)```", page):
        (tmp_path / name).write_text(text, encoding="utf-8")
    done = CliRunner().invoke(main, ["match", str(tmp_path), "--out", str(tmp_path / "result")])
    assert re.search(r"```text\n(.*)", page)[1] in done.output
