"""Runs the real burin-cli, whose path is in BURIN_CLI, with the flags that tell it about the control."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

STEPS = Path(__file__).resolve().parent.parent / "cases" / "open_steps.stl"


class Controls(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_cli(self, *words, status=0):
        homes = {"XDG_DATA_HOME": str(self.folder), "XDG_CONFIG_HOME": str(self.folder)}
        done = subprocess.run([os.environ["BURIN_CLI"], *map(str, words), "--json"], capture_output=True, text=True,
                              cwd=self.folder, env={**os.environ, **homes})
        self.assertEqual(done.returncode, status, done.stderr)
        return json.loads(done.stdout) if status < 2 else done.stderr

    def test_tool_files_is_a_bare_switch_and_grbl_asks_for_it(self):
        whole = self.run_cli("finish", STEPS, "--tool", "ball:6", "--tool", "ball:4", "--strategy", "parallel",
                             "--stepover", 4, "--post", "grbl", "--home", "true", "-o", "a.nc", "--save-job", "a.burin")
        self.assertTrue(any("--tool-files" in warning for warning in whole["warnings"]))
        parted = self.run_cli("run", "--tool-files", "a.burin", "-o", "b.nc")
        self.assertEqual(parted["programs"], ["b-1.nc", "b-2.nc"])
        self.assertFalse(any("--tool-files" in warning for warning in parted["warnings"]))
        for name, tool in zip(parted["programs"], ["1=ball:6", "2=ball:4"]):
            self.assertNotIn("M0\n", (self.folder / name).read_text())
            self.assertTrue(self.run_cli("verify", STEPS, name, "--tool", tool, "--post", "grbl")["safe"])
        self.run_cli("run", "a.burin", "--tool-files=false", "-o", "c.nc")
        self.assertTrue((self.folder / "c.nc").exists())

    def test_verify_judges_the_worse_reading_unless_the_control_is_named(self):
        (self.folder / "holes.nc").write_text("T1 M6\nS900 M3\nG0 X-20. Y20. Z30.\nG81 Z-12. R-8. F100.\nX90.\nG80\n")
        verify = ["verify", STEPS, "holes.nc", "--tool", "flat:6"]
        self.assertIn("G98", self.run_cli(*verify, status=1)["warnings"][-1])
        self.assertFalse(self.run_cli(*verify, "--post", "linuxcnc", status=1)["safe"])
        self.assertTrue(self.run_cli(*verify, "--post", "haas")["safe"])
        self.assertIn("Post must be one of", self.run_cli(*verify, "--post", "abacus", status=2))

    def test_a_machine_keeps_its_rotaries_and_refuses_half_a_clamp(self):
        flags = ["machine", "mill", "--machine", "xyzac", "--turn-wrap", "signed", "--turn-clamp", 12]
        self.assertIn("turn_clamp and turn_release", self.run_cli(*flags, status=2))
        self.run_cli(*flags, "--turn-release", 13)
        kept = self.run_cli("machine", "mill")
        self.assertEqual((kept["turn_wrap"], kept["turn_release"]), ("signed", 13))


if __name__ == "__main__":
    unittest.main()
