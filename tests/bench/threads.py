"""Times whole commands on one thread and on two, from the file to the proven program.

The last column is what this computer gives to two one-thread runs side by side, which no program can beat.
"""

import argparse
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent.parent


def seconds_for(commands: list[list[str]]) -> float:
    start = time.perf_counter()
    running = [subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) for command in commands]
    if any([process.wait() for process in running]):
        raise SystemExit(f"failed: {' '.join(commands[0])}")
    return time.perf_counter() - start


def timings(words: list[str], folder: str, runs: int) -> list[float]:
    """The quickest of `runs` on one thread, on two, and of two one-thread runs at once."""

    def command(threads: int, out: str) -> list[str]:
        return [*words, "--threads", str(threads), "-o", f"{folder}/{out}.ngc"]

    ways = [[command(1, "a")], [command(2, "a")], [command(1, "a"), command(1, "b")]]
    rounds = [[seconds_for(way) for way in ways] for _ in range(runs)]
    return [min(times) for times in zip(*rounds)]


def main() -> None:
    flags = argparse.ArgumentParser(description=__doc__)
    flags.add_argument("parts", nargs="+")
    flags.add_argument("--cli", default=str(ROOT / "build/release/bin/burin-cli"))
    flags.add_argument("--runs", type=int, default=3)
    given = flags.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        job = f"{folder}/planned.burin"

        def words_for(work: str, part: str) -> list[str]:
            if work == "planned job":
                seconds_for([[given.cli, "plan", part, "-o", job]])
                return [given.cli, "run", job]
            if work == "rough":
                return [given.cli, "rough", part, "--tool", "flat:10"]
            return [given.cli, "finish", part, "--tool", "ball:6", "--strategy", work]

        for work in ["parallel", "waterline", "auto", "rough", "planned job"]:
            each = [timings(words_for(work, part), folder, given.runs) for part in given.parts]
            one, two, pair = (sum(times) for times in zip(*each))
            print(f"{work:12} {one:6.2f} s {two:6.2f} s  {one / two:.2f}x  of {2 * one / pair:.2f}x", flush=True)


if __name__ == "__main__":
    main()
