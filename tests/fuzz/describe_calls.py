#!/usr/bin/env python3
"""Writes the fuzzer's table: each GL function, and what kind of value each parameter takes.

usage: describe_calls.py GL_XML EXTENSIONS OUTPUT"""

import re
import sys
from pathlib import Path

from registry import Command, Parameter, Registry

# The values that a parameter named `param` takes, when it takes an enum.
PARAMETER_GROUPS = ('TextureWrapMode', 'TextureMinFilter', 'TextureEnvMode', 'FogMode',
                    'TextureGenMode', 'TextureSwizzle', 'TextureCompareMode', 'DepthFunction')

# Enums that go well with each other. They get half of the chances in any group that has some.
COMMON = {'GL_' + name for name in '''
    TEXTURE_1D TEXTURE_2D TEXTURE_3D TEXTURE_2D_ARRAY RGBA RGB RGBA8 DEPTH_COMPONENT UNSIGNED_BYTE
    FLOAT COMPRESSED_RGBA_S3TC_DXT1_EXT INT_2_10_10_10_REV FRAMEBUFFER RENDERBUFFER ARRAY_BUFFER
    COLOR_ATTACHMENT0 DEPTH_ATTACHMENT TRIANGLES TEXTURE0 BLEND DEPTH_TEST STENCIL_TEST LIGHTING
    LIGHT0 FOG SAMPLES_PASSED QUERY_RESULT VERTEX_PROGRAM_ARB FRAGMENT_PROGRAM_ARB
    TEXTURE_MIN_FILTER'''.split()}

# Large values of these would be the caller's fault, or would honestly take for ever.
ALWAYS_BOUNDED = re.compile(r'\w*[cC]ount|n')
BOUNDED_WITH_POINTER = re.compile(r'width|height|depth|\w*[sS]ize|\w*stride|len(gth)?|max\w+')

REAL_TYPE = re.compile('float|double|clamp[fd]')
NAME_ARRAYS = re.compile('buffers|textures|ids|arrays|framebuffers|renderbuffers|samplers|programs')


def pointer_kind(command: Command, p: Parameter) -> str:
    if 'const' not in p.type:
        return 'OUTPUT'
    if p.base_type in ('GLchar', 'GLcharARB'):
        return 'STRINGS' if p.type.count('*') == 2 else 'STRING'
    if p.type.count('*') == 2 or p.name == 'length':
        return 'INDEX_POINTERS' if p.name == 'indices' else 'NULL'
    if p.name in ('pointer', 'indices'):
        return 'VERTICES' if p.name == 'pointer' else 'INDICES'
    if p.name == 'count':
        return 'SIZES'
    if NAME_ARRAYS.fullmatch(p.name):
        return 'NAMES'
    kinds = {'GLfloat': 'FLOATS', 'GLdouble': 'DOUBLES', 'GLenum': 'ENUMS', 'GLint': 'INTEGERS',
             'GLuint': 'INTEGERS'}
    return kinds.get(p.base_type, 'BYTES')


def kind(command: Command, p: Parameter) -> str:
    if p.is_pointer:
        return pointer_kind(command, p)
    if 'PROC' in p.type or 'Image' in p.type:
        return 'NULL'
    has_pointer = any(other.is_pointer for other in command.parameters)
    if REAL_TYPE.search(p.type) and command.name != 'PixelStoref':
        return 'PARAMETER' if p.name == 'param' else 'REAL'
    if re.fullmatch('[ij][12]', p.name):
        return 'GRID_INDEX'
    if ALWAYS_BOUNDED.fullmatch(p.name) or 'PixelStore' in command.name and p.name == 'param':
        return 'SIZE'
    if p.type == 'GLenum' or p.name == 'internalformat':
        return 'ENUM'
    if has_pointer and BOUNDED_WITH_POINTER.fullmatch(p.name):
        return 'BYTE_SIZE' if 'ptr' in p.type or p.name == 'imageSize' else 'SIZE'
    if p.name == 'param':
        return 'PARAMETER'
    if re.fullmatch('border|level|[xyz]offset|location', p.name):
        return 'OFTEN_ZERO'
    if p.type in ('GLuint', 'GLhandleARB', 'GLsync'):
        return 'NAME'
    return 'BITS' if p.type == 'GLbitfield' else 'INTEGER'


def argument(index: int, p: Parameter) -> str:
    if p.is_pointer or re.search('PROC|Image', p.type):
        return f'({p.type})a[{index}].pointer'
    real = 'single' if re.search('float|clampf', p.type) else 'real'
    member = real if REAL_TYPE.search(p.type) else 'integer'
    return f'({p.type})a[{index}].{member}'


def weighted(group: list[str]) -> list[str]:
    common = [name for name in group if name in COMMON]
    return group + common * (len(group) // len(common) if common else 0)


def main() -> None:
    xml, extensions, output = map(Path, sys.argv[1:])
    registry = Registry(xml, extensions)
    groups = {'': list(registry.used_enums)}
    for name in registry.used_enums:
        for group in registry.enum_groups[name]:
            groups.setdefault(group, []).append(name)
            if group in PARAMETER_GROUPS:
                groups.setdefault('param', []).append(name)

    groups = {name: weighted(group) for name, group in groups.items()}

    lines = ['#include "calls.h"']
    rows, used = [], set()
    for name, command in registry.commands.items():
        if command.alias in registry.commands and command.gl_version == 0 or not any(
                registry.offers(synonym) for synonym in registry.synonyms(command)):
            continue
        arguments = ', '.join(argument(i, p) for i, p in enumerate(command.parameters))
        lines.append(f'static void call_{name}(st_proc f, const struct argument *a) '
                     f'{{ (({command.result} (*)({command.signature()}))f)({arguments}); }}')
        parameters = []
        for p in command.parameters:
            group = 'param' if p.name.startswith('param') else p.group if p.group in groups else ''
            used.add(group)
            parameters.append(f'{{KIND_{kind(command, p)}, {len(groups[group])}, group_{group}}}')
        rows.append(f'    {{"gl{name}", call_{name}, {len(parameters)}, '
                    f'{{{", ".join(parameters) or "{0}"}}}}},')
    lines += [f'static const GLenum group_{group}[] = '
              f'{{{", ".join("(GLenum)" + name for name in groups[group])}}};'
              for group in sorted(used)]
    lines += ['const struct call calls[] = {', *rows, '};',
              f'const size_t call_count = {len(rows)};']
    output.write_text('\n'.join(lines) + '\n')


if __name__ == '__main__':
    main()
