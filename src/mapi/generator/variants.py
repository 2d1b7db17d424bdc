"""Derives type variants from canonical commands, such as glColor3ub from glColor4f.

A rule matches a name and returns the variant's body. The helpers that bodies call are in the state
tracker's core/variants.h."""

import re
from dataclasses import dataclass
from typing import Callable, Optional

from registry import Command

DEFAULT_COMPONENTS = ['0', '0', '0', '1']
NORMALIZED_FAMILIES = ('Color', 'SecondaryColor', 'Normal')
FULL_SIZES = {'SecondaryColor': 3, 'Normal': 3, 'WindowPos': 3}
UNIFORM_TYPES = {'f': 'GL_FLOAT', 'i': 'GL_INT', 'ui': 'GL_UNSIGNED_INT', 'd': 'GL_DOUBLE',
                 'i64': 'GL_INT64_ARB', 'ui64': 'GL_UNSIGNED_INT64_ARB'}


@dataclass
class Variant:
    """`body` calls `target`, or helpers, with @ for the prefix: gl_ to run, or list_ to record."""
    target: str
    body: str


Rule = Callable[[Command, re.Match[str], set[str]], Variant]


def call(target: str, arguments: list[str]) -> str:
    return f'@{target}({", ".join(["ctx", *arguments])});'


def scalar_arguments(command: Command, normalized: bool = False) -> list[str]:
    """The arguments, with each vector spelt out."""
    arguments = []
    for p in command.parameters:
        values = [f'{p.name}[{i}]' for i in range(int(p.length))] if p.is_pointer else [p.name]
        if normalized and p.name != 'index' and p.base_type not in ('GLfloat', 'GLdouble'):
            context = '' if p.base_type.startswith('GLu') else 'ctx, '
            values = [f'st_normalize_{p.base_type[2:]}({context}{value})' for value in values]
        arguments += values
    return arguments


def widen(family: str, size: int, suffix: str, defined: set[str]) -> tuple[str, list[str]]:
    """The smallest written command that holds `size` components, and the padding that it needs."""
    full = FULL_SIZES.get(family, 4)
    wide = next((n for n in range(size, full) if f'{family}{n}{suffix}' in defined), full)
    return f'{family}{wide}{suffix}', DEFAULT_COMPONENTS[size:wide]


def sized(command: Command, match: re.Match[str], defined: set[str]) -> Variant:
    family, size, normalized, unsigned = match.groups()
    suffix = {'VertexAttribI': f'{unsigned}i', 'VertexAttribL': 'd'}.get(family, 'f')
    target, padding = widen(family, int(size), suffix, defined)
    arguments = scalar_arguments(command, bool(normalized) or family in NORMALIZED_FAMILIES)
    return Variant(target, call(target, arguments + padding))


def packed(command: Command, match: re.Match[str], defined: set[str]) -> Variant:
    family, size = match[1], int(match[2])
    target, padding = widen(family, size, 'f', defined)
    first, last = command.parameters[0], command.parameters[-1]
    leading = [first.name] if first.name != 'type' else []
    normalized = 'normalized' if family == 'VertexAttrib' else int(family in NORMALIZED_FAMILIES)
    value = f'*{last.name}' if last.is_pointer else last.name
    floats = int(family == 'VertexAttrib' and size < 4)
    return Variant(target, (
        f'float v[4]; if (!st_unpack_attribute(ctx, type, {floats}, {normalized}, {value}, v)) '
        '{ @refuse_enum(ctx, "packed type", type); return; } '
        + call(target, leading + [f'v[{i}]' for i in range(size)] + padding)))


def converted(template: str) -> Rule:
    """The same arguments in other types, passed to the command that `template` names."""
    def rule(command: Command, match: re.Match[str], defined: set[str]) -> Variant:
        target = match.expand(template)
        return Variant(target, call(target, scalar_arguments(command)))
    return rule


def parameter_family(name: str) -> str:
    return 'ST_FAMILY_' + re.sub(r'(?<=.)([A-Z])', r'_\1', name).upper()


def scalar_parameter(command: Command, match: re.Match[str], defined: set[str]) -> Variant:
    target = command.name + 'v'
    return Variant(target, (
        f'if (st_parameter_count({parameter_family(match[1])}, pname) != 1) '
        '{ @refuse_enum(ctx, "scalar parameter", pname); return; } '
        + call(target, command.arguments()[:-1] + ['&' + command.parameters[-1].name])))


def vector_parameter(command: Command, match: re.Match[str], defined: set[str]) -> Variant:
    target, values = match[1] + 'fv', command.parameters[-1]
    return Variant(target, (
        f'float v[4] = {{0}}; st_parameter_from_{values.base_type[2:]}'
        f'({parameter_family(match[1])}, pname, {values.name}, v); '
        + call(target, command.arguments()[:-1] + ['v'])))


def parameter_query(command: Command, match: re.Match[str], defined: set[str]) -> Variant:
    target, values = f'Get{match[1]}fv', command.parameters[-1]
    return Variant(target, (
        'float v[4] = {0}; unsigned errors = ctx->error_count; '
        + call(target, command.arguments()[:-1] + ['v'])
        + f' if (ctx->error_count == errors) st_parameter_to_{values.base_type[2:]}'
        f'({parameter_family(match[1])}, pname, v, {values.name});'))


def without_count(command: Command, match: re.Match[str], defined: set[str]) -> Variant:
    return Variant(match[1], call(match[1], [a for a in command.arguments() if a != 'count']))


def uniform(command: Command, match: re.Match[str], defined: set[str]) -> Variant:
    program, size, suffix, vector = match.groups()
    target, arguments = 'program_uniform' if program else 'uniform', command.arguments()
    if not vector:
        count = int(size)
        components = f'(const {command.parameters[-1].type}[]){{{", ".join(arguments[-count:])}}}'
        arguments = [*arguments[:-count], '1', components]
    return Variant(target, call(target, [*arguments, UNIFORM_TYPES[suffix], size]))


def uniform_matrix(command: Command, match: re.Match[str], defined: set[str]) -> Variant:
    program, columns, rows, suffix = match.groups()
    target = 'program_uniform_matrix' if program else 'uniform_matrix'
    shape = [UNIFORM_TYPES[suffix], columns, rows or columns]
    return Variant(target, call(target, command.arguments() + shape))


ATTRIBUTES = '(?:Multi)?TexCoord|Vertex(?:Attrib)?|(?:Secondary)?Color|Normal'
FLOAT_PARAMETERS = 'Light|LightModel|Material|Fog|TexEnv|TexGen|PointParameter'

RULES: list[tuple[str, Rule]] = [
    (f'({ATTRIBUTES}|VertexAttrib[IL]|RasterPos|WindowPos)([1-4])(N?)(u?)[bsifd]v?', sized),
    (f'({ATTRIBUTES})P([1-4])uiv?', packed),
    ('(FogCoord|Index|Rect|EvalCoord[12]|MapGrid[12]|Rotate|Scale|Translate)u?[bsifd]v?',
     converted(r'\1f')),
    ('(EdgeFlag)v', converted(r'\1')),
    ('(Program(?:Env|Local)Parameter4)[fd]v?ARB', converted(r'\1fARB')),
    (f'({FLOAT_PARAMETERS}|TexParameter|SamplerParameter)[ifd]', scalar_parameter),
    (f'({FLOAT_PARAMETERS})[id]v', vector_parameter),
    ('Get(Light|Material|TexEnv|TexGen)[id]v', parameter_query),
    ('((?:Color|EdgeFlag|Index|Normal|TexCoord|Vertex)Pointer)EXT', without_count),
    ('(Program)?Uniform([1-4])([fd]|u?i(?:64)?)(v?)(?:ARB)?', uniform),
    ('(Program)?UniformMatrix([2-4])(?:x([2-4]))?([fd])v', uniform_matrix),
]


def find_variant(command: Command, defined: set[str]) -> Optional[Variant]:
    """None for a canonical command. `defined` holds the commands that are written by hand."""
    for pattern, rule in RULES:
        if match := re.fullmatch(pattern, command.name):
            variant = rule(command, match, defined)
            return variant if variant.target != command.name else None
    return None
