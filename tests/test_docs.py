import re
import shlex
import shutil

import pytest
from helpers import ROOT, model, needs_tex, run

from symrel.models.loading import KINDS

KIND = re.compile(r"^kind: (\w+)", re.MULTILINE)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def example_files(page):
    """An example that a reader is to save starts with its name, in a comment."""
    return {found[1]: block for block in blocks(page, "yaml") if (found := re.match(r"# (\S+\.yaml)\n", block))}


def commands(page):
    """The arguments of each command, with what the page shows of its output."""
    pattern = re.compile(r"^\$ symrel (.*)\n((?:[^$].*\n)*)", re.MULTILINE)
    return [(shlex.split(line), shown) for block in blocks(page, "console") for line, shown in pattern.findall(block)]


def anchors(page):
    prose = re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL | re.MULTILINE)
    titles = re.findall(r"^#+ (.*)", prose, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def with_its_needs(page):
    prints_pdf = any(".pdf" in shown for _arguments, shown in commands(page))
    return pytest.param(page, id=page.name, marks=[needs_tex] if prints_pdf else [])


@pytest.mark.parametrize("page", [with_its_needs(page) for page in PAGES if commands(page)])
def test_commands_print_what_the_page_shows(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "exercises/models", tmp_path / "exercises/models")
    for name, text in example_files(page).items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    for arguments, shown in commands(page):
        result = run(*arguments)
        assert result.exit_code == int(shown.startswith("incorrect")), arguments
        assert shown, arguments
        assert shown in result.stdout, arguments
    for block in blocks(page, "python"):
        exec(block, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_model_on_a_page_is_loaded_and_has_a_command(page):
    names = {text: name for name, text in example_files(page).items()}
    used = {argument for arguments, _shown in commands(page) for argument in arguments}
    for block in blocks(page, "yaml"):
        if KIND.search(block):
            assert model(block).quantities()
            assert names.get(block) in used, block


def test_every_kind_of_model_has_an_example():
    examples = [text for page in PAGES for text in example_files(page).values()]
    assert {kind for text in examples for kind in KIND.findall(text)} == set(KINDS)


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"](docs/{page.name})" not in readme] == []


def test_the_exercise_and_the_set_on_the_page_are_printed(tmp_path):
    for index, block in enumerate(blocks(ROOT / "docs/exercises.md", "yaml")):
        (path := tmp_path / f"{index}.yaml").write_text(block, encoding="utf-8")
        assert run("sheet", path, "--solutions", "--format", "tex", "--out", tmp_path).exit_code == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
