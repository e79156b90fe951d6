"""The package works outside the checkout, installed from a wheel and from a git URL."""

import json
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import httpx
import pytest
from serving import serving

ROOT = Path(__file__).parents[1]


def run(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_installed_copy_runs_designs_and_serves(program, tmp_path, origin):
    source = tmp_path / "source"
    for folder in ("analytic", "geometry", "fem", "pipeline"):
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / file, source)
    if origin == "wheel":
        wanted = {f"cyclofem/{path.relative_to(source).as_posix()}" for path in source.glob("*/**/*.*")}
        run(sys.executable, "-m", "build", "--wheel", "--no-isolation", cwd=source)
        (target,) = (source / "dist").glob("*.whl")
        assert {name for name in zipfile.ZipFile(target).namelist() if ".dist-info/" not in name} == wanted
    else:
        git = program("git"), "-c", "user.name=test", "-c", "user.email=test@example.invalid"
        for arguments in (("init",), ("add", "."), ("commit", "-m", "Source")):
            run(*git, *arguments, cwd=source)
        target = f"git+{source.as_uri()}"

    # The new environment borrows this one's libraries, but not its editable cyclofem.
    home = tmp_path / "environment"
    venv.create(home)
    (next(home.glob("lib/python*/site-packages")) / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    run(
        home / "bin/python",
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--no-index",
        "--ignore-installed",
        target,
        cwd=tmp_path,
    )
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
