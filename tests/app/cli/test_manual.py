"""The manual stays true: its generated pages, its links and its examples."""

import os
import re
import subprocess
from pathlib import Path

import pytest
from cli import TIMEOUT

ROOT = Path(__file__).parents[3]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_register_pages_follow_the_maps(cli):
    for source in cli.list_virtual():
        page = ROOT / "docs" / f"{source['model']}-registers.md"
        assert page.read_text() == cli.run("registers", source["model"], "--markdown")[0]


def list_anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    links = [(page.parent / path if path else page, anchor) for page in PAGES
             for path, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", page.read_text())]
    assert len(links) > 10
    assert [(page.name, anchor) for page, anchor in links
            if not page.exists() or (anchor and anchor not in list_anchors(page))] == []


def test_the_readme_names_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:]
            if f"docs/{page.name}" not in readme and "-registers" not in page.name] == []


def list_examples(page):
    return [block.replace("build/tofscope-cli", "tofscope-cli")
            for block in re.findall(r"```sh\n(.*?)```", page.read_text(), re.S)
            if "tofscope-cli" in block]


@pytest.mark.parametrize("page", filter(list_examples, PAGES), ids=lambda page: page.name)
def test_examples_run(cli, page):
    """Runs each ```sh block that calls the tool, in the page's order."""
    path = f"{Path(os.environ['TOFSCOPE_CLI']).parent}:{os.environ['PATH']}"
    subprocess.run(["sh", "-ec", "".join(list_examples(page))], cwd=cli.folder, check=True,
                   timeout=TIMEOUT, env={**os.environ, "PATH": path})
