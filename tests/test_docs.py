"""The manual's commands and code run, its links lead somewhere, and its generated tables are current."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from cyclofem.geometry.files.drawings import write_disk_dxf
from cyclofem.pipeline import load_design, load_results

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SMALLER = "--ratio 9 --torque-nm 1 --backlash-arcmin 130 --process printed"
"""These override the manual's requirement, which takes a minute. The benchmarks run that as it stands."""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The tutorial's `design` resumes from the README's."""
    return tmp_path_factory.mktemp("manual")


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md", "docs/python.md"])
def test_commands_and_code_run(page, folder):
    """In order, in one folder. The make targets and the installation have their own tests."""
    blocks = re.findall(r"^```(sh|python)\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.M | re.S)
    blocks = [(kind, code) for kind, code in blocks if not code.startswith(("make ", "pip "))]
    assert blocks
    run_blocks(
        [(kind, re.sub(r"(?m)^cyclofem design .*", rf"\g<0> {SMALLER}", code)) for kind, code in blocks],
        folder,
    )


def test_a_drawing_comes_to_a_verdict_in_three_commands(tmp_path):
    """The drawing is that of an example. The FE runs at draft quality and one angle, as the page has it."""
    write_disk_dxf(load_design("printed"), 0, tmp_path / "disk.dxf")
    page = (ROOT / "docs" / "own-files.md").read_text(encoding="utf-8")
    blocks = re.findall(r"^```(sh)\n(.*?)^```", page, re.M | re.S)
    assert len(blocks) == 3
    run_blocks(blocks, tmp_path)
    assert load_design(tmp_path / "drive.toml").modification.equidistant_mm == pytest.approx(0.2, abs=0.02)
    assert load_results(tmp_path / "outputs" / "drive").design.cycloid.pins == 12


def run_blocks(blocks, tmp_path):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for kind, code in blocks:
        (tmp_path / "block").write_text(code, encoding="utf-8")
        command = ["sh", "-e", "block"] if kind == "sh" else [sys.executable, "block"]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False
        )
        assert done.returncode == 0, f"{code}\n{done.stderr}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


def test_generated_tables_are_current():
    done = subprocess.run(
        [sys.executable, ROOT / "tools" / "reference_tables.py", "--check"],
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
