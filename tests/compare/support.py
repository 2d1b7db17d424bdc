"""Runs indium-compare as a user does. `run` sets INDIUM_BUILD_DIR and DISPLAY."""
import functools
import json
import os
import subprocess
import tempfile
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

BUILD = Path(os.environ['INDIUM_BUILD_DIR'])
HELPERS = BUILD / 'tests/compare'
SCRATCH = tempfile.TemporaryDirectory()
MARKUP = '</script><img src=x onerror="document.title=\'broken\'"> ]]> &amp;'


def new_folder():
    return Path(tempfile.mkdtemp(dir=SCRATCH.name))


def compare(*arguments, launcher=(), **options):
    output = new_folder()
    command = [*launcher, BUILD / 'indium-compare', '-o', output, *arguments]
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    result = SimpleNamespace(status=done.returncode, text=done.stdout + done.stderr, output=output)
    if (output / 'report.json').exists():
        result.comparisons = json.loads((output / 'report.json').read_text())['comparisons']
        result.junit = ElementTree.parse(output / 'junit.xml').getroot()
    return result


@functools.cache
def recording():
    return compare('--', HELPERS / 'traced_program')


def trace():
    return recording().output / 'traced_program.trace'


@functools.cache
def against_driver(name):
    return compare('-e', f'__GLX_VENDOR_LIBRARY_NAME={name}', '-e', f'LD_LIBRARY_PATH={HELPERS}',
                   trace().name, cwd=trace().parent)
