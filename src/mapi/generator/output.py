"""Writes generated files."""

from pathlib import Path

BANNER = '/* Written by src/mapi/generator. Do not edit. */'


def write_if_changed(path: Path, lines: list[str]) -> None:
    """An untouched file spares the build everything that depends on it."""
    text = '\n'.join([BANNER, *lines] if path.suffix in ('.c', '.h') else lines) + '\n'
    if not path.exists() or path.read_text() != text:
        path.write_text(text)
