"""What a user of release 71c2023 has in their folders opens whole. The jobs are in tests/pipeline/export_test.cpp."""

import json
import math
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

CASES = Path(__file__).resolve().parent.parent / "cases"
STORED = CASES / "stored_by_71c2023"


class Stored(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.home = Path(shutil.copytree(STORED, Path(scratch.name) / "home"))

    def cli(self, *words):
        homes = {"XDG_DATA_HOME": str(self.home), "XDG_CONFIG_HOME": str(self.home)}
        done = subprocess.run([os.environ["BURIN_CLI"], *map(str, words)], capture_output=True, text=True,
                              cwd=self.home, env=os.environ | homes)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def test_the_tool_library_keeps_every_tool_when_it_is_saved_again(self):
        before = json.loads((STORED / "burin/tools.json").read_text())["tools"]
        self.cli("tools", "add", "New", "--tool", "flat:5")
        after = json.loads((self.home / "burin/tools.json").read_text())["tools"]
        self.assertEqual(after[:-1], before)

    def test_a_machine_keeps_every_value(self):
        lines = (STORED / "burin/machines/VF2.machine").read_text().splitlines()[1:]
        self.assertLessEqual(set(lines), set(self.cli("machine", "VF2").splitlines()))

    def test_a_material_keeps_its_speed_and_coolant(self):
        self.cli("plan", CASES / "well.stl", "--tool", "flat:10", "--material", "Bronze", "-o", "a.burin")
        first = json.loads((self.home / "a.burin").read_text())["operations"][0]
        self.assertAlmostEqual(first["speed"], 90_000 / (10 * math.pi), delta=50)
        self.assertEqual(first["coolant"], "mist")

    def test_an_adjusted_post_keeps_its_adjustments(self):
        self.cli("finish", CASES / "well.stl", "--tool", "@Long ball", "--stepover", 3, "--post", "shop.post", "-o", "a.nc")
        self.assertTrue(re.search(r"^N\d+ M1\nN\d+ T1 M6$", (self.home / "a.nc").read_text(), re.MULTILINE))


if __name__ == "__main__":
    unittest.main()
