"""What the tests of indium-run and of an installation share. Meson sets BUILD and PARTS."""
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

BUILD = Path(os.environ["BUILD"])
PARTS = set(os.environ["PARTS"].split())
INDIUM_RUN = BUILD / "indium-run"
INHERITED = ("PATH", "HOME", "INDIUM_CACHE", "ASAN_OPTIONS")


def run(*command, **variables):
    """The user's displays and settings are kept from the command."""
    environment = {name: os.environ[name] for name in INHERITED if name in os.environ}
    environment.update({name: str(value) for name, value in variables.items()})
    return subprocess.run([str(word) for word in command], capture_output=True, text=True,
                          env=environment, check=False)


def needs(*parts):
    return unittest.skipUnless(PARTS.issuperset(parts), f"needs the options {parts}")


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def output(self, *command, status=0, **variables):
        done = run(*command, **variables)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def make_library(self, name, source):
        (self.folder / "source.c").write_text(source)
        self.output("cc", "-shared", "-fPIC", "-o", self.folder / name, self.folder / "source.c")
        return self.folder / name
