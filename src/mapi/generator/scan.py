#!/usr/bin/env python3
"""Lists the entry points and recorders that sources define, and the headers that hold any.

usage: scan.py OUTPUT SOURCE..."""

import re
import sys
from pathlib import Path

from output import write_if_changed

DEFINITION = re.compile(
    r'^(?:\w[\w *]*[ *])?((?:gl|list)_[A-Z]\w*|st_(?:program_)?uniform(?:_matrix)?)'
    r'\(\s*struct st_context \*\w+[^;{]*\{', re.MULTILINE)


def main() -> None:
    output, *sources = map(Path, sys.argv[1:])
    found = {name for source in sources for name in DEFINITION.findall(source.read_text())}
    headers = {f'{source.parent.name}/{source.name}' for source in sources if source.suffix == '.h'}
    write_if_changed(output, sorted(found | headers))


if __name__ == '__main__':
    main()
