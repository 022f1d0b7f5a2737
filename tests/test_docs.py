import doctest
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", ["README.md", "docs/library.md", "docs/reset-words.md", "docs/census.md"])
def test_the_examples_print_what_they_show(page):
    failed, tried = doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8")
    assert tried and not failed


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


def test_the_readme_repeats_the_headline_table():
    tables = (
        re.search(r"\| n \| uniform.*?\n\n", page.read_text(encoding="utf-8"), re.S)[0]
        for page in (PAGES[0], ROOT / "docs" / "results.md")
    )
    assert len(set(tables)) == 1


def test_links_name_real_headings():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#([^)]+)", page.read_text(encoding="utf-8")):
            text = (page.parent / (target or page.name)).read_text(encoding="utf-8")
            titles = [re.sub(r"[^\w -]", "", title).lower() for title in re.findall(r"^#+ (.+)", text, re.M)]
            assert anchor in [title.replace(" ", "-") for title in titles], f"{page.name} links to #{anchor}"
