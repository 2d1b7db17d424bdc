"""Finds the first draw call at fault in a frame that differs, and the state that it ran with."""
import json
import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

import images
from console import Progress
from replay import Driver, paired_snapshots
from results import Fault, Frame, Trouble
from trace_file import Call, Trace

CALLS_BEFORE = 40
CALLS_SEARCHED = 20000  # for those, which may lie before a long glBegin
VERTEX_CALL = re.compile(
    r'gl(Vertex(Attrib)?|Normal|(Secondary)?Color|(Multi)?TexCoord|EvalCoord)\d|glArrayElement')

# State that decides what a draw does. Capabilities that are enabled are shown too.
RELEVANT_STATE = re.compile(r'''GL_(
    VIEWPORT | SCISSOR_BOX | DEPTH_(FUNC|RANGE|WRITEMASK) | COLOR_WRITEMASK | CULL_FACE_MODE
    | FRONT_FACE | POLYGON_(MODE|OFFSET_FACTOR|OFFSET_UNITS) | SHADE_MODEL | LINE_WIDTH | POINT_SIZE
    | BLEND_(SRC|DST|EQUATION)_(RGB|ALPHA) | ALPHA_TEST_(FUNC|REF) | STENCIL_(FUNC|REF|VALUE_MASK)
    | CURRENT_(PROGRAM|COLOR) | DRAW_(BUFFER|FRAMEBUFFER_BINDING) | SAMPLES
    | (MODELVIEW|PROJECTION)_MATRIX )$''', re.VERBOSE)
# State that describes the driver or its window, and so may differ.
DRIVER_STATE = re.compile(r'''MAX_ | MIN_ | NUM_ | _BITS$ | SIZE_RANGE | WIDTH_RANGE | GRANULARITY
    | ALIGNMENT$ | IMPLEMENTATION | VENDOR | RENDERER | VERSION | EXTENSIONS | FORMATS | DEBUG
    | CONTEXT_ | TIMESTAMP | POINTER | _HINT$ | PROVOKING_VERTEX_CONVENTION | LAYER_PROVOKING
    | SRGB_CAPABLE | DOUBLEBUFFER | AUX_BUFFERS | STEREO | SHADER_COMPILER
    | FIXED_SAMPLE_LOCATIONS | VIEWPORT_INDEX_PROVOKING | _SUPPORTED$
    | CURRENT_RASTER | _BINDING | VALUE_MASK | STENCIL_(BACK_)?WRITEMASK | INDEX_WRITEMASK''',
                          re.VERBOSE)


@dataclass
class Suspect:
    """A frame that differs, and its calls."""
    frame: Frame
    first_call: int
    last_call: int


def visible_draws(trace: Trace, suspect: Suspect) -> list[Call]:
    """The frame's calls that can change colours: not those that only go into a display list."""
    span = f'{suspect.first_call}-{suspect.last_call}'
    rendering = {call.number for call in trace.calls(f'{span}/render')}
    draws, compiling = [], False
    for call in trace.calls(span):
        if call.function in ('glNewList', 'glEndList'):
            compiling = call.text.endswith('GL_COMPILE)')
        # After a swap the colours are undefined, and such a clear would be blamed for them.
        keeps_colors = call.function == 'glClear' and 'GL_COLOR_BUFFER_BIT' not in call.text
        if call.number in rendering and not compiling and not keeps_colors:
            draws.append(call)
    return draws


def is_at_fault(difference: images.Difference, frame: Frame) -> bool:
    """A draw that is too small to differ by itself counts if it makes a tenth of the damage."""
    final = frame.pictures.real_mask if frame.pictures else None
    if difference.differs or final is None or final.shape != difference.real_mask.shape:
        return difference.differs
    return 10 * np.count_nonzero(difference.real_mask & final) >= frame.real_pixels


def flatten(state: dict[str, Any], prefix: str = '') -> dict[str, Any]:
    flat = {}
    for name, value in state.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            value = {str(index): item for index, item in enumerate(value)}
        flat.update(flatten(value, f'{prefix}{name}.') if isinstance(value, dict)
                    else {prefix + name: value})
    return flat


def as_text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value).replace('"', '')


def nearly_equal(a: Any, b: Any) -> bool:
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(nearly_equal, a, b))
    if isinstance(a, (int, float)) and isinstance(b, (int, float)):
        return math.isclose(a, b, rel_tol=1e-3, abs_tol=1e-4)
    return bool(a == b)


def add_state(fault: Fault, drivers: tuple[Driver, Driver], trace: Trace) -> None:
    dump = drivers[0].state(trace, fault.call)
    ours = flatten(dump.get('parameters', {}))
    fault.shaders = {name: as_text(text) for name, text in dump.get('shaders', {}).items()}
    fault.uniforms = {name: as_text(v) for name, v in flatten(dump.get('uniforms', {})).items()}
    fault.state = {name: as_text(value) for name, value in ours.items()
                   if RELEVANT_STATE.match(name)
                   or (value == 'GL_TRUE' and not DRIVER_STATE.search(name))}
    theirs = flatten(drivers[1].state(trace, fault.call).get('parameters', {}))
    fault.state_differences = {
        name: (as_text(value), as_text(theirs[name])) for name, value in ours.items()
        if name in theirs and not DRIVER_STATE.search(name)
        and not nearly_equal(value, theirs[name])}


def describe(call: Call, drivers: tuple[Driver, Driver], trace: Trace) -> Fault:
    earlier = trace.calls(f'{max(0, call.number - CALLS_SEARCHED)}-{call.number}')[:-1]
    before = [c for c in earlier if not VERTEX_CALL.match(c.function)][-CALLS_BEFORE:]
    fault = Fault(call.number, call.text, [f'{c.number} {c.text[:500]}' for c in before])
    try:
        add_state(fault, drivers, trace)
    except Trouble as trouble:
        fault.note = f'The state is incomplete: {trouble}'
    return fault


def find_faults(suspects: list[Suspect], drivers: tuple[Driver, Driver], trace: Trace,
                limits: images.Thresholds, progress: Progress) -> None:
    """Sets each suspect's fault, from one replay that takes a picture after each of their draws."""
    draws = {call.number: (call, suspect) for suspect in suspects
             for call in visible_draws(trace, suspect)}
    found: dict[int, Call] = {}
    snapshots = paired_snapshots(drivers, trace, sorted(draws))
    for number, ours, theirs in snapshots if draws else ():
        call, suspect = draws[number]
        progress.show(f'{trace.path.name}: searching {suspect.frame.name}, at call {number}')
        if suspect.last_call not in found and is_at_fault(images.compare(ours, theirs, limits),
                                                          suspect.frame):
            found[suspect.last_call] = call
        if len(found) == len(suspects):
            break
    snapshots.close()
    for suspect in suspects:
        if suspect.last_call in found:
            progress.show(f'{trace.path.name}: reading the state in {suspect.frame.name}')
            suspect.frame.fault = describe(found[suspect.last_call], drivers, trace)
        elif not suspect.frame.note:
            suspect.frame.note = 'no draw of this frame is at fault: the difference is older'
