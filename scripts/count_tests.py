"""Print "N passed, N failed" for the cmocka cases in Meson's testlog.json."""
from __future__ import annotations

import json
import re
import sys
from pathlib import Path


def count(program: dict[str, str]) -> tuple[int, int]:
    """A program that is not cmocka's, or that fails between cases, counts as one case."""
    output = program.get("stdout", "")
    passed = len(re.findall(r"^\[ +OK \] ", output, re.MULTILINE))
    failed = len(re.findall(r"^\[ +FAILED +\] ", output, re.MULTILINE))
    if program["result"] == "OK":
        return max(passed, 1), 0
    return passed, 0 if program["result"] == "SKIP" else max(failed, 1)


def main() -> None:
    counts = [count(json.loads(line)) for line in Path(sys.argv[1]).read_text().splitlines()]
    print(f"{sum(c[0] for c in counts)} passed, {sum(c[1] for c in counts)} failed")


if __name__ == "__main__":
    main()
