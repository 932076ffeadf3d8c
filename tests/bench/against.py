"""Times whole commands against another program, on one thread and in the same run.

release PEER PART...: PEER is the burin-cli of an earlier release. Each plans and proves the part, and both verify the
peer's program with stock.
adaptive PEER REGION...: `PEER REGION DIAMETER STEPOVER` clears the region adaptively.
"""

import argparse
import json
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent.parent
RUNS = 3


def seconds_for(commands: list[list[str]]) -> float:
    start = time.perf_counter()
    for command in commands:
        subprocess.run(command, capture_output=True, check=True)
    return time.perf_counter() - start


def compare(title: str, ours: list[list[str]], theirs: list[list[str]]) -> None:
    rounds = [(seconds_for(theirs), seconds_for(ours)) for _ in range(RUNS)]
    peer, own = (min(times) for times in zip(*rounds))
    print(f"{title}: {own:.2f} s against {peer:.2f} s, {own / peer:.2f} of the peer's time")


def against_release(cli: str, peer: str, part: str, folder: str) -> None:
    bounds = json.loads(subprocess.run([cli, "info", part, "--json"], capture_output=True, check=True).stdout)["bounds"]
    corners = [a + b for a, b in zip(bounds["min"] + bounds["max"], [-2, -2, 0, 2, 2, 1])]
    shared = ["--tool", "1=flat:10", "--tool", "2=ball:6", "--stock", ",".join(map(str, corners)), "--threads", "1"]

    def planning(program: str, name: str) -> list[list[str]]:
        job = f"{folder}/{name}.burin"
        return [[program, "plan", part, *shared, "-o", job],
                [program, "run", job, "--threads", "1", "-o", f"{folder}/{name}.ngc"]]

    compare(f"{Path(part).stem}, plan and run", planning(cli, "ours"), planning(peer, "theirs"))
    verify = ["verify", part, f"{folder}/theirs.ngc", *shared]
    compare(f"{Path(part).stem}, proof", [[cli, *verify]], [[peer, *verify]])


def against_adaptive(cli: str, peer: str, region: str, folder: str) -> None:
    flags = "--tool flat:6 --depth 6 --stepdown 6 --stepover 0.9 --strategy adaptive --threads 1".split()
    compare(Path(region).stem, [[cli, "pocket", region, *flags, "-o", f"{folder}/ours.ngc"]], [[peer, region, "6", "0.9"]])


def main() -> None:
    kinds = {"release": against_release, "adaptive": against_adaptive}
    flags = argparse.ArgumentParser(description=__doc__)
    flags.add_argument("kind", choices=kinds)
    flags.add_argument("peer")
    flags.add_argument("files", nargs="+")
    flags.add_argument("--cli", default=str(ROOT / "build/release/bin/burin-cli"))
    given = flags.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for file in given.files:
            kinds[given.kind](given.cli, given.peer, file, folder)


if __name__ == "__main__":
    main()
