"""Seeded random drives through `analyse`, `datasheet` and a 3D position. A thousand take over an hour.

    python benchmarks/robustness.py [--seeds FIRST END] [--log FILE]

With a log it resumes. Exits with 1 on a crash or a hang, or if more than one drive in 200 is refused.
"""

import argparse
import json
import statistics
import sys
import time
import traceback
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from threading import local

import loky
from threadpoolctl import threadpool_limits

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from random_designs import random_drive

from cyclofem.analytic import InputError, SolveError, analyse, make_datasheet
from cyclofem.fem import body_influence, solve_position
from cyclofem.pipeline.tasks.pools import take_pool

HANG_SECONDS = 900
worker = local()


def attempt(seed):
    """An annulus is no whole reducer, so it has no datasheet. The trials of assumed sizes are left out."""
    design, crank_deg, all_disks = random_drive(seed)
    steps = {
        "analyse": lambda: analyse(design, influence=body_influence),
        "datasheet": lambda: (
            design.hole_pattern and make_datasheet(design, influence=body_influence, with_assumptions=False)
        ),
        "3D": lambda: solve_position(design, crank_deg, "3d", "draft", all_disks=all_disks),
    }
    row = {"seed": seed, "held": design.pin_support.held, "seconds": {}, "refused": {}, "crashed": {}}
    for step, run in steps.items():
        start = time.process_time()
        try:
            with threadpool_limits(1):
                run()
        except (InputError, SolveError) as refusal:
            row["refused"][step] = str(refusal)
        except Exception:
            row["crashed"][step] = traceback.format_exc()
        row["seconds"][step] = round(time.process_time() - start, 2)
    return row


def in_a_worker(seed):
    """So that a drive which hangs, or kills its process, is only a row."""
    worker.pool = getattr(worker, "pool", None) or take_pool()
    try:
        return worker.pool.submit(attempt, seed).result(HANG_SECONDS)
    except (TimeoutError, loky.BrokenProcessPool) as error:
        worker.pool.shutdown(kill_workers=True)
        worker.pool = None
        return {"seed": seed, "held": "?", "seconds": {}, "refused": {}, "crashed": {"any": repr(error)}}


parser = argparse.ArgumentParser()
parser.add_argument("--seeds", type=int, nargs=2, default=(0, 1000))
parser.add_argument("--log", type=Path)
arguments = parser.parse_args()
log, seeds = arguments.log, range(*arguments.seeds)
rows = [json.loads(line) for line in log.read_text().splitlines()] if log and log.exists() else []
rows = [row for row in rows if row["seed"] in seeds]
with ThreadPoolExecutor(loky.cpu_count()) as threads:
    left = sorted(set(seeds) - {row["seed"] for row in rows})
    for future in as_completed(threads.submit(in_a_worker, seed) for seed in left):
        rows.append(row := future.result())
        if log:
            with log.open("a") as file:
                print(json.dumps(row), file=file)

for row in rows:
    for outcome in ("refused", "crashed"):
        for step, reason in row[outcome].items():
            print(f"Seed {row['seed']} {outcome} in {step}: {reason}")
crashed = sum(bool(row["crashed"]) for row in rows)
results = sum(not (row["refused"] or row["crashed"]) for row in rows)
print(f"{results} of {len(rows)} gave all their results, and {crashed} crashed or hung.")
print("Pins held:", dict(Counter(row["held"] for row in rows)))
for step in ("analyse", "datasheet", "3D"):
    seconds = [row["seconds"][step] for row in rows if row["seconds"]]
    print(f"{step}: median {statistics.median(seconds):.1f} s, longest {max(seconds):.0f} s")
sys.exit(bool(crashed) or results < 0.995 * len(rows))
