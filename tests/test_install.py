"""The package works outside the checkout, installed from a wheel and from a git URL."""

import json
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import httpx
import pytest
from serving import serving

ROOT = Path(__file__).parents[1]


def run(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def installed(target, home):
    """A new environment that borrows this one's libraries, but not its editable cyclofem. Returns its files."""
    venv.create(home)
    packages = next(home.glob("lib/python*/site-packages"))
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    offline = "--no-deps", "--no-build-isolation", "--no-index", "--ignore-installed"
    run(home / "bin/python", "-m", "pip", "install", *offline, target, cwd=home)
    files = (path for path in packages.glob("cyclofem/**/*.*") if path.suffix != ".pyc")
    return {path.relative_to(packages).as_posix(): path.read_bytes() for path in files}


def test_an_installed_copy_runs_designs_and_serves(program, tmp_path):
    """The git URL gives the same files as the wheel, so one of them is tried."""
    source, home = tmp_path / "source", tmp_path / "from-git"
    for folder in ("analytic", "geometry", "fem", "pipeline"):
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / file, source)
    wanted = {f"cyclofem/{path.relative_to(source).as_posix()}" for path in source.glob("*/**/*.*")}
    git = program("git"), "-c", "user.name=test", "-c", "user.email=test@example.invalid"
    for arguments in (("init",), ("add", "."), ("commit", "-m", "Source")):
        run(*git, *arguments, cwd=source)
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", cwd=source)
    (wheel,) = (source / "dist").glob("*.whl")
    files = installed(f"git+{source.as_uri()}", home)
    assert files.keys() == wanted
    assert installed(wheel, tmp_path / "from-wheel") == files
    shutil.rmtree(source)
    assert str(home) in run(
        home / "bin/python", "-c", "import cyclofem.fem as fem; print(fem.__file__)", cwd=tmp_path
    )
    printed = run(
        home / "bin/cyclofem",
        "run",
        "contact-study",
        "--quality",
        "draft",
        "--crank-deg",
        0,
        "--json",
        cwd=tmp_path,
    )
    assert json.loads(printed)["positions"][0]["fe"]["windup_urad"] == pytest.approx(53.88, rel=0.02)

    asked = "--ratio", 9, "--torque-nm", 1, "--process", "printed", "--json"
    proposal = json.loads(run(home / "bin/cyclofem", "design", *asked, "-o", "made", cwd=tmp_path))
    assert all(row["met"] for row in proposal["outcomes"])
    assert (tmp_path / "made" / "drawings" / "housing-drawing.pdf").read_bytes().startswith(b"%PDF")

    with serving(tmp_path, "made/design.toml", program=home / "bin/cyclofem") as address:
        site, _, query = address.partition("?")
        with httpx.Client(base_url=site, params=query, trust_env=False, timeout=120) as client:
            assert "live.js" in client.get("").text
            assert "followVerdict" in client.get("static/live.js").text
            draft = {"text": client.get("api/start").json()["first"]["text"]}
            assert client.post("api/figures/verdict", json=draft).json()["cards"][0]["tone"] == "good"
