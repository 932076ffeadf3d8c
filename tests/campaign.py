#!/usr/bin/env python3
"""Runs seeded random jobs, and has the independent nc-audit judge each program.

A job fails when its program is unsafe, when it is refused without a true cause, or when it cuts nothing and does not
say so. A seed always gives the same job: `campaign.py --first SEED --count 1 --keep FOLDER` leaves its files there.
Needs ../shared beside the checkout.
"""

import argparse
import json
import math
import random
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from audit import audit_tools
from campaign_parts import ROOT, SHARED, Mesh, bounds_of, posed_part, write_stl
from campaign_shop import judge_shop_job

STOCK_AUDITED_EVERY = 40  # Following the stock takes nc-audit many seconds.
PLANNED_EVERY = 50
DIALECTS = ["grbl", "fanuc", "haas", "siemens", "heidenhain"]


@dataclass
class Job:
    kind: str
    mesh: Mesh
    flags: list[str]  # For burin-cli, after the part.
    audit: list[str]
    dialect: str | None  # Another post, which must write the job too.


def stock_around(mesh: Mesh, side: float, top: float) -> list[str]:
    low, high = bounds_of(mesh)
    corners = [low[0] - side, low[1] - side, low[2], high[0] + side, high[1] + side, high[2] + top]
    return ["--stock", ",".join(f"{value:.4f}" for value in corners)]


def make_planned_job(rng: random.Random) -> Job:
    """A whole job from stock, by `plan` and `run`, with the stick-outs and holders that the plan chooses."""
    size = rng.choice([15, 25, 40])
    mesh = posed_part(rng, size)
    diameter = round(size * rng.uniform(0.15, 0.3), 1)
    rougher = rng.choice([f"flat:{diameter}", f"bull:{diameter}:{diameter / 10:.2f}"])
    both = stock_around(mesh, size * rng.choice([0, 0.1]), size * 0.05) + ["--tolerance", rng.choice(["0.01", "0.03"])]
    own = ["--tool", rougher, "--tool", f"ball:{diameter * rng.uniform(0.6, 1):.1f}", "--scallop", "0.1"]
    return Job("plan", mesh, both + own + ["--nc-units", rng.choice(["mm", "inch"])], both, None)


def make_five_axis_job(seed: int) -> Job:
    """Finishing with a short tool on either table, by any pattern and any aim."""
    rng = random.Random(seed)
    size = rng.choice([12, 30, 30, 80])
    mesh = posed_part(rng, size)
    low, high = bounds_of(mesh)
    shift = [rng.uniform(-0.5, 0.5) * size - (a + b) / 2 for a, b in zip(low, high)]
    mesh = [tuple(c + s for c, s in zip(corner, shift)) for corner in mesh]
    diameter = round(size * rng.uniform(0.2, 0.4), 2)
    tool = f"ball:{diameter},stickout={diameter * rng.uniform(1.5, 4):.2f},holder={diameter * rng.uniform(1.5, 4):.2f}"
    both = ["--tool", tool, "--tolerance", rng.choice(["0.01", "0.03"])]
    if rng.random() < 0.2:
        both += ["--allowance", f"{size * rng.uniform(0, 0.015):.3f}"]
    aim = rng.choice([["auto"], ["auto"], ["auto"], ["lead", "--lean-angle", str(rng.randint(-30, 30))],
                      ["point", "--axis-point", f"0,0,{2 * size}"], ["rotary", "--rotary-tilt", str(rng.randint(10, 60))]])
    own = ["--machine", rng.choice(["xyzac", "xyzbc"]), "--axis", *aim, "--least-tilt", rng.choice(["0", "0", "-30"])]
    own += ["--strategy", rng.choice(["auto", "scallop", "parallel", "spiral"]), "--stepover", f"{diameter * rng.uniform(0.3, 0.6):.3f}"]
    own += ["--nc-units", rng.choice(["mm", "inch"]), "--rapids", rng.choice(["local", "local", "safe"])]
    return Job("five axes", mesh, both + own, both, rng.choice(DIALECTS[1:]) if rng.random() < 0.25 else None)


def make_job(seed: int) -> Job:
    rng = random.Random(seed)
    if seed % PLANNED_EVERY == 20:
        return make_planned_job(rng)
    kind = rng.choice(["parallel", "waterline", "auto", "auto", "pencil", "rough", "rough"])
    size = rng.choice([3, 12, 30, 30, 80, 250])
    mesh = posed_part(rng, size)
    diameter = round(size * rng.uniform(0.1, 0.4), 2)
    tool = rng.choice([f"ball:{diameter}", f"flat:{diameter}", f"bull:{diameter}:{diameter * rng.uniform(0.03, 0.45):.3f}"])
    if rng.random() < 0.3:
        tool += f",stickout={diameter * rng.uniform(1.5, 5):.2f},holder={diameter * rng.uniform(1.5, 4):.2f}"
    tolerance = min(rng.choice([0.002, 0.005, 0.01, 0.01, 0.03, 0.1]) * (3 if size > 100 else 1), round(diameter / 20, 3))
    both = ["--tool", tool, "--tolerance", f"{tolerance:.4f}"]
    if kind == "rough" or rng.random() < 0.2:
        both += ["--allowance", f"{size * rng.uniform(0, 0.015):.3f}"]
    own = ["--nc-units", rng.choice(["mm", "inch"]), "--arcs", rng.choice(["on", "on", "off"])]
    own += ["--rapids", rng.choice(["local", "safe"])]
    if kind == "rough":
        stock = stock_around(mesh, size * rng.choice([0, 0.05, 0.3]), size * 0.05)
        (both if seed % STOCK_AUDITED_EVERY == STOCK_AUDITED_EVERY - 1 else own).extend(stock)
        own += ["--stepdown", f"{diameter * rng.uniform(0.4, 1):.3f}", "--entry", rng.choice(["helix", "ramp"])]
        own += ["--stepover", f"{diameter * rng.uniform(0.3, 0.9):.3f}", "--ramp-angle", str(rng.choice([3, 10, 30]))]
    else:
        own += ["--strategy", kind, "--stepover", f"{diameter * rng.uniform(0.15, 0.6):.3f}"]
    if kind in ("parallel", "auto"):
        own += ["--angle", str(rng.choice([0, 90, 45, rng.randint(1, 179)]))]
    dialect = rng.choice(DIALECTS) if rng.random() < 0.25 and tolerance >= 0.01 else None
    return Job(kind, mesh, both + own, both, dialect)


def may_be_empty(job: Job, message: str) -> bool:
    """A part need have no crease, a flat one has no wall, and a holder may leave under 2 mm to cut with."""
    low, high = bounds_of(job.mesh)
    flat = high[2] - low[2] < 1e-3 * max(high[0] - low[0], high[1] - low[1])
    stickout = re.search(r"stickout=([\d.]+)", " ".join(job.flags))
    barred = stickout is not None and float(stickout[1]) < 2 and "holder" in message
    return barred or job.kind == "pencil" or (job.kind == "waterline" and flat)


def judge(cli: str, job: Job, seed: int, folder: Path) -> tuple[str, str]:
    """The outcome, which is "safe" or "empty" for a job that passes, and what to tell of it."""
    part, program = folder / f"{seed}.stl", folder / f"{seed}.nc"
    write_stl(part, job.mesh)
    command = [cli, job.kind if job.kind in ("rough", "plan") else "finish", str(part), *job.flags, "--threads", "1"]

    def run(words: list[str]) -> subprocess.CompletedProcess[str]:
        return subprocess.run(["prlimit", "--cpu=60", *words], capture_output=True, text=True, check=False)

    planned = folder / f"{seed}.burin"
    made = run([*command, "-o", str(planned if job.kind == "plan" else program), "--json"])
    if job.kind == "plan" and made.returncode == 0:
        job.audit += audit_tools(json.loads(made.stdout))
        made = run([cli, "run", str(planned), "-o", str(program), "--threads", "1"])
    if made.returncode == 2 and "would be empty" in made.stderr and may_be_empty(job, made.stderr):
        return "empty", ""
    if made.returncode != 0:
        return "refused", f"{' '.join(command[1:])}: status {made.returncode}: {made.stderr.strip()[-400:]}"
    audited = run([str(SHARED / "tools/nc-audit"), str(part), str(program), *job.audit])
    if audited.returncode != 0:
        return "unsafe" if audited.returncode == 1 else "unjudged", f"{' '.join(command[1:])}: {audited.stdout or audited.stderr}"
    found = json.loads(audited.stdout)
    if found["feed_mm"] <= 0 or found.get("removed_mm3", 1) <= 0:
        return "silently empty", " ".join(command[1:])
    if job.dialect and (other := run([*command, "--post", job.dialect, "-o", str(program)])).returncode != 0:
        return "refused", f"{' '.join(command[1:])} --post {job.dialect}: {other.stderr.strip()[-400:]}"
    return "safe", ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cli", default=str(ROOT / "build/release/bin/burin-cli"))
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--also", type=int, nargs="+", default=[], help="further seeds")
    parser.add_argument("--seconds", type=float, default=math.inf, help="begin no job after this long")
    parser.add_argument("--five-axes", action="store_true", help="jobs that move five axes at once")
    parser.add_argument("--shop", action="store_true", help="jobs from stock, in a vice and in any material")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--keep", type=Path, help="a folder to leave the parts and programs in")
    arguments = parser.parse_args()
    if not (SHARED / "tools/nc-audit").exists():
        print("skipped: needs nc-audit and the public corpus in ../shared, which is absent")
        return 77
    deadline = time.monotonic() + arguments.seconds

    def attempt(seed: int) -> str | None:
        if time.monotonic() > deadline:
            return None
        with tempfile.TemporaryDirectory() as scratch:
            folder = (arguments.keep or Path(scratch)).resolve()
            if arguments.shop:
                outcome, story = judge_shop_job(arguments.cli, seed, folder)
            else:
                job = make_five_axis_job(seed) if arguments.five_axes else make_job(seed)
                outcome, story = judge(arguments.cli, job, seed, folder)
        if story:
            print(f"seed {seed}: {outcome}: {story}", flush=True)
        return outcome

    seeds = [*range(arguments.first, arguments.first + arguments.count), *arguments.also]
    with ThreadPoolExecutor(arguments.workers) as pool:
        outcomes = Counter(filter(None, pool.map(attempt, seeds)))
    print(f"{outcomes.total()} jobs from seed {arguments.first}: " + ", ".join(f"{n} {key}" for key, n in outcomes.items()))
    return 0 if outcomes["safe"] > 0 and set(outcomes) <= {"safe", "empty"} else 1


if __name__ == "__main__":
    sys.exit(main())
