"""Progress on standard error, and the summary on standard output."""
import re
import sys
import time

from results import Comparison


def printable(text: str) -> str:
    """Text from a trace must not steer a terminal, and XML cannot hold these characters."""
    return re.sub('[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]', '\ufffd', text)


class Progress:
    """One line that changes on a terminal; in a log, a line every few seconds."""

    def __init__(self, quiet: bool) -> None:
        self.quiet = quiet
        self.on_terminal = sys.stderr.isatty()
        self.next_time = 0.0

    def show(self, text: str) -> None:
        if self.quiet or time.monotonic() < self.next_time:
            return
        self.next_time = time.monotonic() + (0.1 if self.on_terminal else 5)
        ending = '\033[K\r' if self.on_terminal else '\n'
        print(printable(text), end=ending, file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self.on_terminal and not self.quiet:
            print('\033[K', end='', file=sys.stderr, flush=True)


def summary(comparison: Comparison) -> str:
    if comparison.trouble:
        return comparison.trouble
    different = comparison.different_frames()
    if not different:
        return f'same ({len(comparison.frames)} compared)'
    first = different[0]
    lines = [f'{len(different)} of {len(comparison.frames)} differ; the first is {first.name}: '
             + (first.note or f'{first.real_pixels} pixels')]
    if first.fault:
        lines.append(f'  first draw at fault: {first.fault.call} {first.fault.text[:200]}')
        lines += [f'  {name} is {theirs}, but {ours} on Indium'
                  for name, (ours, theirs) in list(first.fault.state_differences.items())[:5]]
    return '\n'.join(lines)


def print_summary(comparison: Comparison) -> None:
    lines = [f'{comparison.name}: {summary(comparison)}']
    if not comparison.trouble:
        lines.append(f'  compared {comparison.reference} with {comparison.other}')
        lines += [f'  {comparison.note}'] if comparison.note else []
    print(printable('\n'.join(lines)), flush=True,
          file=sys.stderr if comparison.trouble else sys.stdout)
