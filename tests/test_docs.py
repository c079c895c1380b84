import re
import shlex
import shutil

import pytest
from helpers import ROOT, model, needs_tex, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@needs_tex
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name)
def test_commands_print_what_the_page_shows(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "exercises/models", tmp_path / "exercises/models")
    monkeypatch.chdir(tmp_path)
    for block in blocks(page, "console"):
        for command, shown in re.findall(r"^\$ symrel (.*)\n((?:[^$].*\n)+)", block, re.MULTILINE):
            result = run(*shlex.split(command))
            assert result.exit_code == int(shown.startswith("incorrect")), command
            assert shown in result.stdout, command
    for block in blocks(page, "python"):
        exec(block, {})


def test_the_files_on_the_pages_are_read(tmp_path):
    for page in ("models", "field-data", "simulation"):
        assert all(model(block).quantities() for block in blocks(ROOT / f"docs/{page}.md", "yaml"))
    for index, block in enumerate(blocks(ROOT / "docs/exercises.md", "yaml")):
        (path := tmp_path / f"{index}.yaml").write_text(block, encoding="utf-8")
        assert run("sheet", path, "--solutions", "--format", "tex", "--out", tmp_path).exit_code == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target
