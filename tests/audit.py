#!/usr/bin/env python3
"""Judges Burin's programs for every part of the public corpus, and every case, with the independent nc-audit.

Needs ../shared beside the checkout. It takes many minutes, so tests/run.sh runs only a share of it.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
CUTTERS = ["ball:6", "flat:6", "bull:6:1"]
PLAN_TOOLS = ["flat:10", "flat:4", "ball:6", "ball:3"]
SMALL_BALL_DEPTH = 33  # Twelve diameters of the 3 mm ball, less the clearance under its holder.
TABLES = ["xyzac", "xyzbc"]


@dataclass
class Trial:
    """One program to write and judge. `limits` are the largest values that nc-audit's keys may have."""

    command: list[str]
    tool: str
    audit: list[str] = field(default_factory=list)
    limits: dict[str, float] = field(default_factory=dict)


def run_json(command: list[str]) -> dict:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if not done.stdout:
        raise RuntimeError(done.stderr.strip().splitlines()[-1])
    return json.loads(done.stdout)


def stock_flags(cli: str, part: Path) -> list[str]:
    """Stock that stands 3 mm out at the sides and 1 mm on top."""
    bounds = run_json([cli, "info", str(part), "--json"])["bounds"]
    corners = [a + b for a, b in zip(bounds["min"] + bounds["max"], [-3, -3, 0, 3, 3, 1])]
    return ["--stock", ",".join(f"{value:.4f}" for value in corners)]


def trials(kind: str, cli: str, part: Path) -> Iterator[Trial]:
    if kind == "plan":
        stock = stock_flags(cli, part)
        # Adaptive roughing goes one and a half diameters deep. Carbide counts as broken at twice this stress.
        limits = {"left_p99_mm": 0.03, "deepest_cut_mm": 15.05, "stress_mpa": 1000}
        _, _, bottom, _, _, top = map(float, stock[1].split(","))
        ball = "3" if top - bottom <= SMALL_BALL_DEPTH else "6"
        yield Trial(["plan", *stock], " ".join(PLAN_TOOLS), [*stock, "--reach", ball], limits)
        return
    if kind == "rough":
        shared = [*stock_flags(cli, part), "--allowance", "0.3"]
        for tool in ["flat:10", "bull:6:1"]:
            limits = {"deepest_cut_mm": 3.05, "steepest_entry_deg": 4}
            yield Trial(["rough", "--stepdown", "3", *shared], tool, shared, limits)
        return
    if kind in TABLES:
        yield Trial(["setups", "--machine", kind, "--scallop", "0.1"], "ball:6,stickout=40,holder=25")
        return
    finish = ["finish", "--strategy", kind, "--scallop", "0.01"]
    if kind in ["scallop", "spiral"]:
        yield Trial(finish, "ball:6", ["--reach", "6"], {"left_p99_mm": 0.02})
        return
    if kind == "auto":
        yield Trial(finish, "ball:6", ["--reach", "6"], {"left_p99_mm": 0.025, "left_max_mm": 0.15})
        return
    slopes = "0:30" if kind == "parallel" else "45:90"
    yield Trial(finish, CUTTERS[0], ["--reach", "6", "--slopes", slopes], {"left_p99_mm": 0.03})
    for tool in CUTTERS[1:]:
        yield Trial(finish, tool)


def audit_tools(plan: dict) -> list[str]:
    """The tools, with the stick-outs and holders that the plan gave them."""
    return [word for tool in plan["tools"] if tool["used"] for word in ["--tool", f"{tool['number']}={tool['spec']}"]]


def judge(cli: str, part: Path, trial: Trial, program: Path) -> tuple[bool, str]:
    verb, *flags = trial.command
    tools = [word for spec in trial.tool.split() for word in ["--tool", spec]]
    began = time.monotonic()
    try:
        words = [verb, str(part), *tools, *flags]
        if verb in ["setups", "plan"]:
            job = program.with_suffix(".burin")
            planned = run_json([cli, *words, "-o" if verb == "plan" else "--save-job", str(job), "--json"])
            words = ["run", str(job)]
            tools = audit_tools(planned) if verb == "plan" else tools
        made = run_json([cli, *words, "-o", str(program), "--json"])
        seconds = time.monotonic() - began
        if not made["safe"]:
            return False, "refused by the proof"
        found = run_json([str(SHARED / "tools/nc-audit"), str(part), str(program), *tools, *trial.audit])
    except RuntimeError as error:
        return False, str(error)
    found["stress_mpa"] = max((tool.get("stress_mpa", 0) for tool in found.get("tools", {}).values()), default=0)
    passed = found["safe"] and all(found.get(key, 0) <= most for key, most in trial.limits.items())
    keys = ["gouge_mm", "feed_mm", *trial.limits, *(["left_max_at"] if "left_max_mm" in trial.limits else [])]
    figures = " ".join(f"{key}={found.get(key)}" for key in keys)
    return passed, f"{figures} seconds={seconds:.1f} minutes={made['minutes']:.0f}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="+", choices=["parallel", "waterline", "auto", "scallop", "spiral", "rough", "plan", *TABLES])
    parser.add_argument("--cli", default=str(ROOT / "build/release/bin/burin-cli"))
    parser.add_argument("--parts", nargs="+", help="only the parts of these names")
    arguments = parser.parse_args()
    if not (SHARED / "corpus").is_dir():
        print("skipped: needs the public corpus in ../shared, which is absent")
        return 77

    parts = sorted((SHARED / "corpus/parts").glob("*.stl")) + sorted((SHARED / "cases").glob("*.stl"))
    results: list[bool] = []
    with tempfile.TemporaryDirectory() as scratch:
        for kind in arguments.kinds:
            for part in parts:
                if arguments.parts and part.stem not in arguments.parts:
                    continue
                for trial in trials(kind, arguments.cli, part):
                    passed, figures = judge(arguments.cli, part, trial, Path(scratch) / "program.nc")
                    results.append(passed)
                    print("ok  " if passed else "FAIL", kind, part.stem, trial.tool, figures, flush=True)
    print(f"{sum(results)} of {len(results)} programs pass")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
