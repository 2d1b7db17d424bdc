"""Records apitrace files, checks them, and lists their calls."""
import contextlib
import json
import os
import re
import shutil
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from results import Trouble


@dataclass
class Call:
    number: int
    function: str
    text: str


def require_program(name: str) -> None:
    if not shutil.which(name):
        raise Trouble(f'{name} is not on PATH; install apitrace')


def run_apitrace(*arguments: str) -> 'subprocess.CompletedProcess[str]':
    require_program('apitrace')
    return subprocess.run(['apitrace', *arguments], capture_output=True, text=True,
                          errors='replace', stdin=subprocess.DEVNULL)


class Trace:
    """An OpenGL trace that is known to be whole."""

    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        try:
            with open(path, 'rb') as file:
                if not file.read(1):
                    raise Trouble('the trace is empty')
        except OSError as error:
            raise Trouble(f'cannot read the trace: {error.strerror}') from error
        info = run_apitrace('info', str(self.path))
        if 'unexpected end of file' in info.stderr:
            raise Trouble('the trace is cut off; `apitrace trim` can copy the part that is whole')
        field = re.search(r'^\s*"API": (".*"),$', info.stdout, re.MULTILINE)
        if info.returncode or not field:
            raise Trouble('this is not an apitrace file, or it is damaged')
        api = json.loads(field[1])
        if not api.startswith('OpenGL'):
            raise Trouble(f'this is not a trace of OpenGL: its API is "{api}"')
        self.uses_egl = api.endswith('EGL')

    def calls(self, callset: str) -> list[Call]:
        dump = run_apitrace('dump', '--color=never', '--multiline=no', f'--calls={callset}',
                            str(self.path))
        if dump.returncode:
            raise Trouble(f'the trace is damaged: {dump.stderr.strip()[-200:]}')
        return [Call(int(number), function, text) for number, text, function
                in re.findall(r'^(\d+) ((\w+)\(.*)$', dump.stdout, re.MULTILINE)]

    def frame_ends(self) -> list[int]:
        """A trace that never swaps buffers has one frame, which ends with its last draw."""
        ends = self.calls('*/frame') or self.calls('*/render')[-1:]
        if not ends:
            raise Trouble('the trace draws nothing')
        return [call.number for call in ends]


def record(command: list[str], api: str, seconds: float | None, environment: dict[str, str],
           path: Path) -> None:
    """Runs the command under apitrace, until it ends or `seconds` have passed."""
    require_program('apitrace')
    if not shutil.which(command[0]):
        raise Trouble(f'cannot run {command[0]}: no such program')
    path.unlink(missing_ok=True)
    with subprocess.Popen(['apitrace', 'trace', '--api', api, '--output', str(path), *command],
                          env=environment, start_new_session=True) as process:
        with contextlib.suppress(subprocess.TimeoutExpired, KeyboardInterrupt):
            process.wait(seconds)
        if process.poll() is None:
            stop_group(process.pid)
    if not path.exists():
        other = 'egl' if api == 'gl' else 'gl'
        raise Trouble(f'{command[0]} made no OpenGL calls that were traced; try --api {other}')


def stop_group(leader: int) -> None:
    """The tracer writes out what it holds on SIGTERM, so the program gets time to end."""
    with contextlib.suppress(ProcessLookupError):
        os.killpg(leader, signal.SIGTERM)
        os.waitpid(leader, 0)
        for _ in range(40):
            os.killpg(leader, 0)
            time.sleep(0.05)
        os.killpg(leader, signal.SIGKILL)
