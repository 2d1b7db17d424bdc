"""What the benchmarks share: the drivers that take turns, and building the programs they run."""
from __future__ import annotations

import argparse
import os
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path

BENCH = Path(__file__).parent


class CaseFailed(Exception):
    pass


@dataclass
class Driver:
    name: str
    prefix: list[str]
    renderer: str

    def start(self, argv: list[str], cache: str) -> subprocess.Popen[str]:
        return subprocess.Popen([*self.prefix, *argv], stdin=subprocess.PIPE,
                                stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
                                errors="replace", env={**os.environ, "XDG_CACHE_HOME": cache})

    def run(self, argv: list[str], cache: str) -> str:
        """Returns the output, with the errors after it."""
        with self.start(argv, cache) as child:
            try:
                output, errors = child.communicate(timeout=3600)
            except subprocess.TimeoutExpired as error:
                child.kill()
                raise CaseFailed(f"{self.name}: no answer") from error
        if child.returncode or self.renderer not in output + errors:
            raise self.failure(errors or output)
        return output + errors

    def failure(self, output: str) -> CaseFailed:
        return CaseFailed(f"{self.name}: {output.strip()[-80:]!r}")


def driver_parser(description: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description,
                                     formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("launcher", help="the command that runs a program on Indium")
    parser.add_argument("--mesa", metavar="DIR", help="library folder of a second Mesa")
    parser.add_argument("--renderer", default="Indium", help="text that GL_RENDERER must hold")
    return parser


def chosen_drivers(args: argparse.Namespace) -> list[Driver]:
    """Indium, then its peers."""
    drivers = [Driver("indium", shlex.split(args.launcher), args.renderer),
               Driver("llvmpipe", [], "llvmpipe")]
    if args.mesa:
        drivers.append(Driver("mesa2", ["env", f"LD_LIBRARY_PATH={args.mesa}"], "llvmpipe"))
    return drivers


def build_program(name: str, folder: str) -> str:
    """Compiles NAME.c, or the sources in NAME/, and returns the program's path."""
    sources = sorted((BENCH / name).glob("*.c")) or [BENCH / f"{name}.c"]
    program = f"{folder}/{name}"
    subprocess.run(["cc", "-O2", *sources, "-o", program, "-lEGL", "-lGL", "-lm"], check=True)
    return program
