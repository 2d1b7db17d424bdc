"""Checks that the folders of the state tracker and of the GLSL compiler include only those below.

Between the larger layers, Meson's dependencies already make an upward include fail to compile.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

SOURCES = Path(__file__).resolve().parent.parent / 'src'
GLSL_FOLDERS = ['base', 'preprocess', 'builtin', 'parse', 'link', 'lower']
# The context holds every subject's state, so its header includes upwards.
EXEMPT = SOURCES / 'state_tracker/core/context.h'


def upward_includes(root: Path, folders: list[str]) -> Iterator[str]:
    """`folders` runs from the bottom up."""
    for file in sorted(root.glob('*/*.[ch]')):
        own = file.parent.name
        if own == 'include' or file == EXEMPT:
            continue
        if own not in folders:
            yield f'{file}: its folder has no place in the order'
            continue
        for name in re.findall(r'^#include "(.*)"', file.read_text(), re.MULTILINE):
            above = folders[folders.index(own) + 1:]
            if any(name.startswith(f'{other}/') or (root / other / name).exists()
                   for other in above) and not (file.parent / name).exists():
                yield f'{file}: {own} may not include {name}'


def main() -> int:
    tracker = SOURCES / 'state_tracker'
    subjects = re.findall(r"subdir\('(\w+)'\)", (tracker / 'meson.build').read_text())
    faults = [*upward_includes(tracker, subjects),
              *upward_includes(SOURCES / 'compiler/glsl', GLSL_FOLDERS)]
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == '__main__':
    sys.exit(main())
