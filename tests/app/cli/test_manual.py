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
    for source in cli.json("list")["sources"]:
        page = ROOT / "docs" / f"{source['model']}-registers.md"
        assert page.read_text() == cli.run("registers", source["model"], "--markdown")[0]


def test_links_lead_somewhere():
    links = [(page, link) for page in PAGES
             for link in re.findall(r"\]\(([^):#]+)[#)]", page.read_text())]
    assert len(links) > 10
    assert [link for page, link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("page", ["README.md", "docs/command-line.md", "docs/exports.md",
                                  "docs/recordings.md"])
def test_examples_run(cli, page):
    """Runs each ```sh block that calls the tool, in the page's order."""
    blocks = [block.replace("build/tofscope-cli", "tofscope-cli")
              for block in re.findall(r"```sh\n(.*?)```", (ROOT / page).read_text(), re.S)
              if "tofscope-cli" in block]
    path = f"{Path(os.environ['TOFSCOPE_CLI']).parent}:{os.environ['PATH']}"
    assert blocks
    subprocess.run(["sh", "-ec", "".join(blocks)], cwd=cli.folder, check=True, timeout=TIMEOUT,
                   env={**os.environ, "PATH": path})
