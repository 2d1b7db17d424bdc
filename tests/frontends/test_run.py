"""indium-run, from the build folder (the only argument) and from an installation that has moved."""
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

BUILD = Path(sys.argv.pop())


def run(*command: object) -> "subprocess.CompletedProcess[str]":
    environment = {name: value for name, value in os.environ.items() if name != "DISPLAY"}
    return subprocess.run([str(word) for word in command], capture_output=True, text=True,
                          env=environment, check=False)


class IndiumRun(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def test_program_keeps_its_arguments_and_status(self) -> None:
        done = run(BUILD / "indium-run", "sh", "-c", 'echo "$1"; exit 7', "sh", "--via")
        self.assertEqual((done.returncode, done.stdout), (7, "--via\n"))

    def test_mistakes_are_named(self) -> None:
        for arguments, status, text in [(["--via", "x", "true"], 125, "glvnd or dri"),
                                        (["--via"], 125, "glvnd or dri"), ([], 125, "usage"),
                                        (["no-such-program"], 127, "no-such-program")]:
            done = run(BUILD / "indium-run", *arguments)
            self.assertEqual(done.returncode, status)
            self.assertIn(text, done.stderr)

    def test_missing_libraries_are_named(self) -> None:
        done = run(shutil.copy(BUILD / "indium-run", self.folder), "true")
        self.assertEqual(done.returncode, 125)
        self.assertIn("libindium.so.0", done.stderr)

    def test_moved_installation_draws(self) -> None:
        installed = run("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", self.folder)
        self.assertEqual(installed.returncode, 0, installed.stdout)
        prefix = next(self.folder.rglob("bin/indium-run")).parents[1]
        moved = prefix.rename(self.folder / "moved here")
        done = run(moved / "bin/indium-run", "--check")
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertRegex(done.stdout, r"EGL +glvnd +Indium")
        self.assertNotIn(str(BUILD), done.stdout)

    def test_demo_writes_a_png(self) -> None:
        picture = self.folder / "demo.png"
        done = run(BUILD / "indium-run", BUILD / "src/tools/indium-demo", picture)
        self.assertIn("Indium", done.stdout)
        self.assertEqual(picture.read_bytes()[:4], b"\x89PNG")
        self.assertGreater(picture.stat().st_size, 100_000)


unittest.main()
