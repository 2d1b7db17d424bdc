#!/usr/bin/env python3
"""Writes the parts of Indium that gl.xml determines. docs/state.md describes them.

usage: generate.py public GL_XML EXTENSIONS API_H SLOTS_H PUBLIC_C EXPORTS_C FEATURES_MD
       generate.py modes GL_XML EXTENSIONS SCAN_RESULT RUN_C COMPILE_C
       generate.py check GL_XML EXTENSIONS SCAN_RESULT"""

import sys
from pathlib import Path

from features import features_page
from modes import compile_source, missing_functions, run_source
from output import write_if_changed
from public import api_header, exports_source, public_source, slots_header
from registry import Registry


def write_public(registry: Registry, outputs: list[Path]) -> None:
    writers = api_header, slots_header, public_source, exports_source, features_page
    for path, writer in zip(outputs, writers):
        write_if_changed(path, writer(registry))


def write_modes(registry: Registry, scan_result: Path, outputs: list[Path]) -> None:
    found = scan_result.read_text().split()
    headers = ['context/stubs.h', *(name for name in found if name.endswith('.h'))]
    includes = [f'#include "{header}"' for header in headers]
    for path, writer in zip(outputs, (run_source, compile_source)):
        write_if_changed(path, includes + writer(registry, set(found)))


def main() -> None:
    xml, extensions, *paths = map(Path, sys.argv[2:])
    registry = Registry(xml, extensions)
    if sys.argv[1] == 'public':
        write_public(registry, paths)
    elif sys.argv[1] == 'modes':
        write_modes(registry, paths[0], paths[1:])
    elif missing := missing_functions(registry, set(paths[0].read_text().split())):
        sys.exit(f'offered, but not defined: {" ".join(missing)}')


if __name__ == '__main__':
    main()
