"""indium-compare's options, and the order of its work."""
import argparse
import os
import re
import sys
import traceback
from collections.abc import Callable
from pathlib import Path

from console import Progress, print_summary, printable
from folders import compare_folders
from images import Thresholds
from replay import Driver
from reports import write_reports
from results import Comparison, Trouble
from trace_file import record
from traces import Plan, compare_trace

EXIT_STATUS = {'same': 0, 'different': 1, 'trouble': 2}

USAGE = '''indium-compare [OPTION...] TRACE...
       indium-compare [OPTION...] -- PROGRAM [ARG...]
       indium-compare [OPTION...] --folders EXPECTED ACTUAL'''


def number(kind: Callable[[str], float], low: float, high: float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        if not low <= kind(text) <= high:
            raise argparse.ArgumentTypeError(f'{text} is not from {low} to {high}')
        return kind(text)
    parse.__name__ = kind.__name__  # argparse names it when the text is no number
    return parse


def shard(text: str) -> slice:
    match = re.fullmatch(r'(\d+)/(\d+)', text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise argparse.ArgumentTypeError(f'{text} is not I/N with I from 1 to N')
    return slice(int(match[1]) - 1, None, int(match[2]))


def frame_range(text: str) -> slice:
    match = re.fullmatch(r'(\d+)(-(\d*))?(?:/([1-9]\d*))?', text)
    if not match:
        raise argparse.ArgumentTypeError(f'{text} is not like 7, 10-20 or 0-/50')
    last = match[3] if match[2] else match[1]
    return slice(int(match[1]), int(last) + 1 if last else None, int(match[4] or 1))


def setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition('=')
    if not name or not equals:
        raise argparse.ArgumentTypeError(f'{text} is not NAME=VALUE')
    return name, value


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        'indium-compare', USAGE,
        'Replays OpenGL traces on Indium and on another driver, and finds where they differ.',
        'Exits with 0 for same, 1 for different and 2 for trouble.')
    add = parser.add_argument
    add('traces', nargs='*', type=Path, help=argparse.SUPPRESS)
    add('--folders', nargs=2, type=Path, metavar=('EXPECTED', 'ACTUAL'), help='compare PNGs')
    add('-o', '--output', type=Path, default=Path('indium-report'), metavar='FOLDER',
        help='for report.html, report.json and junit.xml (%(default)s)')
    add('--shard', type=shard, default=slice(None), metavar='I/N',
        help='take the Ith of N shares of the traces or pictures')
    add('--keep', type=number(int, 1, 1000), default=10, metavar='N',
        help='show the pictures of the N worst frames (%(default)s)')
    add('-q', '--quiet', action='store_true', help='show no progress')

    add = parser.add_argument_group('thresholds').add_argument
    add('--tolerance', type=number(int, 0, 255), default=8, metavar='LEVELS',
        help='by which a channel may differ, of 255 (%(default)s)')
    add('--edge', type=number(int, 0, 8), default=1, metavar='PIXELS',
        help='by which an edge may move (%(default)s)')
    add('--stray', type=number(float, 0, 100), default=0.1, metavar='PERCENT',
        help='of the pixels, that may differ beyond both (%(default)s)')
    add('--exact', action='store_true', help='set all three to 0')

    add = parser.add_argument_group('traces').add_argument
    add('-e', '--env', type=setting, action='append', default=[], metavar='NAME=VALUE',
        help="choose the other driver; without any, it is the system's")
    add('--platform', choices=['surfaceless', 'x11'],
        help="where to replay (surfaceless, if that gives the display's driver)")
    add('--allow-same-driver', action='store_true', help='let the other driver be Indium too')
    add('--frames', type=frame_range, default=slice(None), metavar='FIRST-LAST/STEP',
        help='compare only these, counted from 0')
    add('--explain', type=number(int, 0, 1000), default=2, metavar='N',
        help='find the draw at fault in N frames: the first, then the worst (%(default)s)')
    add('--timeout', type=number(float, 0, 10**6), default=3600, metavar='SECONDS',
        help='for one replay (%(default)s)')
    add('--api', choices=['gl', 'egl'], default='gl', help='how PROGRAM reaches OpenGL (gl: GLX)')
    add('--seconds', type=number(float, 0, 10**6), help='stop PROGRAM after this long')
    return parser


def parse_arguments(words: list[str]) -> argparse.Namespace:
    split = words.index('--') if '--' in words else len(words)
    parser = make_parser()
    arguments = parser.parse_intermixed_args(words[:split])
    arguments.command = words[split + 1:]
    if sum(map(bool, (arguments.traces, arguments.command, arguments.folders))) != 1:
        parser.error('give traces, or a program after --, or --folders')
    return arguments


def attempt(name: str, progress: Progress, work: Callable[[Comparison], None]) -> Comparison:
    """Trouble with one trace goes into the reports, and does not stop the others."""
    comparison = Comparison(name)
    try:
        work(comparison)
    except Trouble as trouble:
        comparison.trouble = str(trouble)
    progress.clear()
    print_summary(comparison)
    return comparison


def compare_traces(arguments: argparse.Namespace, launcher: Path, limits: Thresholds,
                   progress: Progress) -> list[Comparison]:
    if not launcher.is_file():
        raise Trouble(f'{launcher} is missing; build or install Indium again')
    other = Driver('the other driver', [], os.environ | dict(arguments.env), arguments.timeout)
    platform = arguments.platform
    if not platform and any('GLX' in name for name, _ in arguments.env):
        platform = 'x11'
    plan = Plan((Driver('Indium', [str(launcher)], dict(os.environ), arguments.timeout), other),
                platform, arguments.allow_same_driver, limits, arguments.frames, arguments.keep,
                arguments.explain)
    paths = sorted(set(arguments.traces))[arguments.shard]
    if arguments.command:
        paths = [arguments.output / f'{Path(arguments.command[0]).name}.trace']
        record(arguments.command, arguments.api, arguments.seconds, other.environment, paths[0])
    return [attempt(str(path), progress, lambda c: compare_trace(c, Path(c.name), plan, progress))
            for path in paths]


def run(arguments: argparse.Namespace, launcher: Path) -> int:
    limits = (Thresholds(0, 0, 0) if arguments.exact
              else Thresholds(arguments.tolerance, arguments.edge, arguments.stray))
    progress = Progress(arguments.quiet)
    arguments.output.mkdir(parents=True, exist_ok=True)
    if arguments.folders:
        comparisons = [attempt(str(arguments.folders[1]), progress, lambda c: compare_folders(
            c, arguments.folders, arguments.shard, limits, arguments.keep, progress))]
    else:
        comparisons = compare_traces(arguments, launcher, limits, progress)
    write_reports(arguments.output, comparisons, limits, each_frame=bool(arguments.folders))
    print('report:', printable(str(arguments.output / 'report.html')))
    return max((EXIT_STATUS[c.verdict()] for c in comparisons), default=0)


def main(launcher: Path) -> int:
    """`launcher` is indium-run."""
    try:
        return run(parse_arguments(sys.argv[1:]), launcher)
    except (Trouble, OSError) as error:
        print('indium-compare:', printable(str(error)), file=sys.stderr)
    except KeyboardInterrupt:
        print('indium-compare: interrupted', file=sys.stderr)
    except Exception:  # Python's own status would be 1, which means "different"
        traceback.print_exc()
    return EXIT_STATUS['trouble']
