"""Compares the frames of one trace on Indium and on another driver."""
from dataclasses import dataclass
from pathlib import Path

import images
from blame import Suspect, find_faults
from console import Progress
from replay import Driver, paired_snapshots
from results import Comparison, Trouble
from trace_file import Trace


@dataclass
class Plan:
    drivers: tuple[Driver, Driver]  # Indium, then the other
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


def check_drivers(comparison: Comparison, trace: Trace, plan: Plan, first_end: int) -> None:
    """Loaders fall back to another driver silently, so this asks each replay what it runs on."""
    draws = trace.calls(f'0-{first_end}/render')
    call = draws[0].number if draws else first_end
    comparison.reference, comparison.other = (identify(d, trace, call) for d in plan.drivers)
    if not comparison.reference.startswith('Indium'):
        raise Trouble(f'the replay that was meant for Indium ran on {comparison.reference}')
    if comparison.other.startswith('Indium') and not plan.allow_same_driver:
        raise Trouble(f'both sides are one driver, {comparison.other}. Do not start this under '
                      'indium-run; choose another with --env, or pass --allow-same-driver')


def compare_trace(comparison: Comparison, path: Path, plan: Plan, progress: Progress) -> None:
    progress.show(f'{path.name}: reading')
    trace = Trace(path)
    ends = trace.frame_ends()
    chosen = {end: index for index, end in list(enumerate(ends))[plan.frames]}
    if not chosen:
        raise Trouble(f'--frames chooses none of the {len(ends)} frames of the trace')
    check_drivers(comparison, trace, plan, ends[0])

    suspects = []
    for call, ours, theirs in paired_snapshots(plan.drivers, trace, list(chosen)):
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
    find_faults((suspects[:1] + worst)[:plan.explain], plan.drivers, trace, plan.limits, progress)
