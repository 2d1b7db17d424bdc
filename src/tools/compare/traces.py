"""Compares the frames of one trace on Indium and on another driver."""
from dataclasses import dataclass, replace
from pathlib import Path

import images
from blame import Suspect, find_faults
from console import Progress
from replay import Driver, paired_snapshots
from results import Comparison, Trouble
from trace_file import Trace

# apitrace opens a window of 32x32 and then enlarges it. On X11, these notice only at a swap.
LATE_TO_RESIZE = ('llvmpipe', 'softpipe')


@dataclass
class Plan:
    drivers: tuple[Driver, Driver]  # Indium, then the other
    platform: str | None
    allow_same_driver: bool
    limits: images.Thresholds
    frames: slice
    keep: int
    explain: int


def identify(driver: Driver, trace: Trace, call: int) -> str:
    parameters = driver.state(trace, call).get('parameters', {})
    if not parameters.get('GL_RENDERER'):
        raise Trouble(f'{driver.label} made no OpenGL context for this trace')
    return f'{parameters["GL_RENDERER"]}, {parameters.get("GL_VERSION")}'


def choose_platform(other: Driver, trace: Trace, call: int) -> tuple[str, str]:
    """Surfaceless, unless that gives another driver than the display's. Also names the driver."""
    if not other.environment.get('DISPLAY'):
        return 'surfaceless', identify(other, trace, call)
    on_x11 = identify(replace(other, platform='x11'), trace, call)
    try:
        return 'surfaceless' if identify(other, trace, call) == on_x11 else 'x11', on_x11
    except Trouble:
        return 'x11', on_x11


def set_up_drivers(comparison: Comparison, trace: Trace, plan: Plan,
                   first_end: int) -> tuple[Driver, Driver]:
    """Loaders fall back to another driver silently, so this asks each replay what it runs on."""
    draws = trace.calls(f'0-{first_end}/render')
    call = draws[0].number if draws else first_end
    platform, name = (plan.platform, '') if plan.platform else choose_platform(
        plan.drivers[1], trace, call)
    indium, other = (replace(driver, platform=platform) for driver in plan.drivers)
    comparison.other = name or identify(other, trace, call)
    comparison.reference = identify(indium, trace, call)
    if not comparison.reference.startswith('Indium'):
        raise Trouble(f'the replay that was meant for Indium ran on {comparison.reference}')
    if comparison.other.startswith('Indium') and not plan.allow_same_driver:
        raise Trouble(f'both sides are one driver, {comparison.other}. Do not start this under '
                      'indium-run; choose another with --env, or pass --allow-same-driver')
    return indium, other


def compare_trace(comparison: Comparison, path: Path, plan: Plan, progress: Progress) -> None:
    progress.show(f'{path.name}: reading')
    trace = Trace(path)
    ends = trace.frame_ends()
    chosen = {end: index for index, end in list(enumerate(ends))[plan.frames]}
    if not chosen:
        raise Trouble(f'--frames chooses none of the {len(ends)} frames of the trace')
    drivers = set_up_drivers(comparison, trace, plan, ends[0])
    if drivers[1].platform == 'x11' and comparison.other.startswith(LATE_TO_RESIZE):
        if chosen.pop(ends[0], None) is not None:
            comparison.note = ('frame 0 was left out, because on X11 the other driver draws it at '
                               'the wrong size; --platform surfaceless avoids that')
        if not chosen:
            raise Trouble(comparison.note)

    suspects = []
    for call, ours, theirs in paired_snapshots(drivers, trace, list(chosen)):
        index = chosen[call]
        frame = comparison.add(f'frame {index}', ours, theirs,
                               images.compare(ours, theirs, plan.limits), plan.keep)
        if frame.differs:
            suspects.append(Suspect(frame, ends[index - 1] + 1 if index else 0, call))
        progress.show(f'{path.name}: frame {len(comparison.frames)} of {len(chosen)}, '
                      f'{len(suspects)} different')
    if len(comparison.frames) < len(chosen):
        raise Trouble(f'only {len(comparison.frames)} of {len(chosen)} frames came from both '
                      'drivers; `apitrace replay` may say why')

    worst = sorted(suspects[1:], key=lambda suspect: suspect.frame.severity(), reverse=True)
    find_faults((suspects[:1] + worst)[:plan.explain], drivers, trace, plan.limits, progress)
