"""The study beside that of the first release, at the same seven positions, each the least of some runs in turn."""

import compileall
import io
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from measure import STUDY_ANGLES, measure, print_machine

FIRST_RELEASE = "efd5c45"
RUNS = int(os.environ.get("RUNS", 3))
PACKAGES = "analytic", "geometry", "fem", "pipeline"
RUN = "import sys; sys.path[:0] = {!r}; from cyclofem.pipeline.cli import main; main()"


def study(paths, name):
    """Its cost, and the megabytes of its field files."""
    with tempfile.TemporaryDirectory() as folder:
        cost = measure(
            sys.executable, "-c", RUN.format(paths), "run", name, "--jobs", 2, *STUDY_ANGLES, "-o", folder
        )
        return cost, sum(file.stat().st_size for file in Path(folder).glob("fields/*")) / 1e6


print_machine()
print("| Example | First release, s | Now, s | Times as fast | Peak GB | Fields, MB |")
print("| --- | --: | --: | --: | --: | --: |")
with tempfile.TemporaryDirectory() as old:
    archive = subprocess.check_output(
        ["git", "archive", FIRST_RELEASE, *PACKAGES], cwd=Path(__file__).parents[1]
    )
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(Path(old) / "cyclofem", filter="data")
    # As pip does on installing, so that neither compiles its source in every process.
    for package in PACKAGES:
        for root in (Path(old) / "cyclofem", Path(__file__).parents[1]):
            compileall.compile_dir(root / package, quiet=1)
    for name in sys.argv[1:] or ("contact-study", "modification-study", "sizing-study"):
        runs = [(study([old], name), study([], name)) for _ in range(RUNS)]
        (first, first_mb), (now, now_mb) = map(min, zip(*runs, strict=True))
        print(
            f"| {name} | {first.seconds:.1f} | {now.seconds:.1f} | {first.seconds / now.seconds:.2f} "
            f"| {first.gigabytes:.1f} to {now.gigabytes:.1f} | {first_mb:.0f} to {now_mb:.0f} |",
            flush=True,
        )
