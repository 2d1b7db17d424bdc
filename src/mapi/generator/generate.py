#!/usr/bin/env python3
"""Writes the parts of Indium that gl.xml determines. docs/state.md describes them."""

import sys
from pathlib import Path

from headers import api_header
from registry import Registry

BANNER = '/* Written by src/mapi/generator. Do not edit. */\n'


def write_if_changed(path: Path, text: str) -> None:
    """An untouched file spares the build everything that depends on it."""
    if not path.exists() or path.read_text() != text:
        path.write_text(text)


def main() -> None:
    xml, extensions, output = map(Path, sys.argv[2:])
    write_if_changed(output, BANNER + api_header(Registry(xml, extensions)))


if __name__ == '__main__':
    main()
