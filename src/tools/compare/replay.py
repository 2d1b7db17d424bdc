"""Replays a trace on a driver, for its pictures or its state."""
import contextlib
import json
import os
import subprocess
import tempfile
import threading
import time
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import IO, Any

import numpy as np

from images import Picture
from results import Trouble
from trace_file import Trace, require_program

# The kinds of PNM that apitrace writes: channels, and the type of each.
PNM_KINDS = {b'P5\n': (1, 'u1'), b'P6\n': (3, 'u1'),
             b'Pf\n': (1, 'f4'), b'PF\n': (3, 'f4'), b'PX\n': (4, 'f4')}

Snapshot = tuple[int, Picture]  # the call after which it was taken


@dataclass
class Driver:
    label: str
    launcher: list[str]
    environment: dict[str, str]
    timeout: float  # seconds for one replay
    platform: str = 'surfaceless'  # or 'x11'

    @contextlib.contextmanager
    def replay(self, trace: Trace, *options: str) -> Iterator[IO[bytes]]:
        """Yields the retracer's output. If that is read to its end, a failure is trouble."""
        on_x11 = self.platform == 'x11'
        retracer = 'glretrace' if on_x11 and not trace.uses_egl else 'eglretrace'
        require_program(retracer)
        if on_x11 and not self.environment.get('DISPLAY'):
            raise Trouble('replaying on X11 needs a display, and DISPLAY is not set; try xvfb-run')
        command = [*self.launcher, retracer, '--headless', *options, str(trace.path)]
        environment = self.environment | {
            'WAFFLE_PLATFORM': 'x11_egl' if on_x11 else 'surfaceless_egl'}
        with tempfile.TemporaryFile() as log, subprocess.Popen(
                command, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                stderr=log) as process:
            assert process.stdout
            deadline = time.monotonic() + self.timeout
            watchdog = threading.Timer(self.timeout, process.kill)
            watchdog.start()
            try:
                yield process.stdout
                status = process.wait()
                if status and time.monotonic() >= deadline:
                    raise Trouble(f'the replay on {self.label} took more than {self.timeout:g} s')
                if status:
                    raise Trouble(f'the replay on {self.label} {ending(status)}:\n{tail(log)}')
            finally:
                watchdog.cancel()
                process.kill()

    def snapshots(self, trace: Trace, calls: list[int]) -> Generator[Snapshot, None, None]:
        with tempfile.NamedTemporaryFile('w') as callset:
            print(*calls, sep='\n', file=callset, flush=True)
            with self.replay(trace, '-s', '-', '-S', f'@{callset.name}') as output:
                yield from read_snapshots(output)

    def state(self, trace: Trace, call: int) -> dict[str, Any]:
        """apitrace's dump of the context after a call."""
        with self.replay(trace, '-D', str(call)) as output:
            text = output.read().decode(errors='replace')
        try:
            state: dict[str, Any] = json.JSONDecoder(strict=False).raw_decode(
                text, text.index('{'))[0]
        except ValueError as error:
            raise Trouble(f'{self.label} gave no state for call {call}') from error
        return state


def ending(status: int) -> str:
    return f'died of signal {-status}' if status < 0 else f'failed with status {status}'


def tail(log: IO[bytes]) -> str:
    log.seek(max(0, os.fstat(log.fileno()).st_size - 4000))
    return '\n'.join(log.read().decode(errors='replace').splitlines()[-20:])


def read_snapshots(stream: IO[bytes]) -> Iterator[Snapshot]:
    """Skips whatever the driver prints between them, and any that is incomplete."""
    while line := stream.readline():
        if line not in PNM_KINDS:
            continue
        channels, kind = PNM_KINDS[line]
        try:
            call = int(stream.readline().lstrip(b'#'))
            width, height = map(int, stream.readline().split())
            stream.readline()
            data = stream.read(width * height * channels * np.dtype(kind).itemsize)
            values = np.frombuffer(data, kind).reshape(height, width, channels)
        except ValueError:
            continue
        if kind == 'f4':
            values = np.rint(np.clip(np.nan_to_num(values), 0, 1) * 255).astype(np.uint8)
        yield call, np.repeat(values, 3, axis=2) if channels == 1 else values[..., :3]


def paired_snapshots(drivers: tuple[Driver, Driver], trace: Trace,
                     calls: list[int]) -> Generator[tuple[int, Picture, Picture], None, None]:
    """Replays on both at once, and yields the calls for which both gave a picture."""
    ours, theirs = (driver.snapshots(trace, calls) for driver in drivers)
    with contextlib.closing(ours), contextlib.closing(theirs):
        a, b = next(ours, None), next(theirs, None)
        while a and b:
            call = min(a[0], b[0])
            if a[0] == b[0]:
                yield call, a[1], b[1]
            a = next(ours, None) if a[0] == call else a
            b = next(theirs, None) if b[0] == call else b
