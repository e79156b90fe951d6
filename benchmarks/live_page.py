"""How soon the live page follows an edit, measured inside Chromium from the key's event to the changed page."""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from measure import print_machine

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from serving import browsing, field, serving, settled

TIME_EDIT = """async ([key, value]) => {
    const input = document.getElementById(key), start = performance.now();
    input.value = value;
    input.dispatchEvent(new Event("input"));
    const when = async (holds) => {
        while (!holds()) await new Promise((done) => setTimeout(done, 4));
        return (performance.now() - start) / 1000;
    };
    const shown = document.getElementById("verdict").dataset;
    return Promise.all([
        when(() => document.getElementById("drive").dataset.version === document.body.dataset.version),
        when(() => shown.state !== "stale"),
        when(() => shown.state === "current"),
        when(() => document.getElementById("datasheet").dataset.state === "current"),
    ]);
}"""
EDITS = {
    "Load": ("load.output_torque_nm", (400, 380, 350, 390, 370), 0.3),
    "Modification": ("modification.equidistant_mm", (-0.039, -0.038, -0.037, -0.0385, -0.0375), 0.3),
    "Size": ("cycloid.width_mm", (12.5, 13, 13.5, 14, 11.5), 3),
}

print_machine()
print("| Change of | Outline, s | Verdict, s | Its budget | Whole period, s | Datasheet, s |")
print("| --- | --: | --: | --: | --: | --: |")
with (
    tempfile.TemporaryDirectory() as folder,
    serving(folder, "rv40e") as address,
    browsing(shutil.which("chromium"), address) as page,
):
    settled(page, "datasheet")
    for name, (key, values, budget) in EDITS.items():
        runs = []
        for value in values:
            page.wait_for_timeout(700)
            runs.append(page.evaluate(TIME_EDIT, [key, str(value)]))
        outline, first, whole, sheet = map(statistics.median, zip(*runs, strict=True))
        print(f"| {name} | {outline:.3f} | {first:.2f} | {budget} | {whole:.1f} | {sheet:.1f} |", flush=True)
    for step in range(50):
        field(page, "load.output_torque_nm").fill(str(251 + step))
    assert settled(page, "datasheet")["Output"] == "300 N·m"
    print("\nFifty quick edits ended on the last one's result.")
