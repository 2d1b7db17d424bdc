"""Writes what gl.xml and the extension table determine by themselves: the headers, the public entry
points, and the tables of availability and names."""

from itertools import accumulate

from registry import Command, Registry

UNIFORM_FUNCTIONS = [
    f'void st_{prefix}uniform{suffix}(struct st_context *ctx, {program}GLint location, '
    f'GLsizei count, {values});'
    for prefix, program in (('', ''), ('program_', 'GLuint program, '))
    for suffix, values in (
        ('', 'const void *values, GLenum type, unsigned components'),
        ('_matrix', 'GLboolean transpose, const void *values, GLenum type, unsigned columns, '
                    'unsigned rows'))]

# What a refused command returns, where zero would look like success.
FAILURE_RESULTS = {'GLint': '-1'}

# Smaller values are shared by so many enums that no one name would be right.
FIRST_NAMED_ENUM = 0x100


def prototype(command: Command, prefix: str) -> str:
    """It has no parameter names, so that definitions may choose better ones than gl.xml's."""
    types = ', '.join(['struct st_context *', *(p.type for p in command.parameters)])
    return f'{command.result} {prefix}{command.name}({types});'


def api_header(registry: Registry) -> list[str]:
    lines = ['#pragma once', '#include <KHR/khrplatform.h>', 'struct st_context;']
    lines += registry.types
    lines += [f'#define {name} {value}' for name, value in registry.enums.items()]
    lines += ['enum st_extension {', '    ST_NO_EXTENSION,']
    lines += [f'    ST_{extension.name},' for extension in registry.extensions]
    lines += ['    ST_EXTENSION_COUNT', '};']
    for command in registry.commands.values():
        if not command.per_vertex_attribute:
            lines.append(prototype(command, 'gl_'))
        if command.listable:
            lines.append(prototype(command, 'list_'))
    return lines + UNIFORM_FUNCTIONS


def slots_header(registry: Registry) -> list[str]:
    slots = [f'    MAPI_{name},' for name in registry.commands]
    return ['#pragma once', 'enum mapi_slot {', *slots, '    MAPI_SLOT_COUNT', '};']


def call_through(table: str, command: Command) -> str:
    function = f'(({command.result} (*)({command.signature()})){table}->slots[MAPI_{command.name}])'
    return f'{function}({", ".join(command.arguments())})'


def dispatch_table(declaration: str, functions: dict[str, str]) -> list[str]:
    rows = [f'    [MAPI_{name}] = (mapi_proc){function},' for name, function in functions.items()]
    return [f'const struct mapi_table {declaration} = {{{{', *rows, '}};']


def entry_point(command: Command, linkage: str) -> str:
    returns = '' if command.result == 'void' else 'return '
    return (f'{linkage} {command.result} gl{command.name}({command.signature()})\n'
            f'{{ {returns}{call_through("mapi_thread.table", command)}; }}')


def exports_source(registry: Registry) -> list[str]:
    return ['#include "dispatch.h"', '#pragma GCC diagnostic ignored "-Wmissing-prototypes"',
            *(entry_point(command, 'EXPORT') for command in registry.commands.values())]


def entry_points(registry: Registry) -> list[str]:
    lines = []
    for name, command in registry.commands.items():
        result = FAILURE_RESULTS.get(command.result, '0')
        failure = '' if command.result == 'void' else f'return {result};'
        lines += [entry_point(command, 'static'),
                  f'static {command.result} refuse_{name}({command.signature()})',
                  f'{{ mapi_refuse(MAPI_{name}); {failure} }}']
    lines += dispatch_table('mapi_entry_points', {n: f'gl{n}' for n in registry.commands})
    return lines + dispatch_table('mapi_refusals', {n: f'refuse_{n}' for n in registry.commands})


def availability(synonyms: list[Command]) -> str:
    gl = min((c.gl_version for c in synonyms if c.gl_version), default=0)
    es = min((c.es_version for c in synonyms if c.es_version), default=0)
    legacy = any(c.legacy for c in synonyms)
    extensions = sorted({f'ST_{name}' for c in synonyms for name in c.extensions}) or ['0']
    return f'    {{{gl}, {es}, {int(legacy)}, {{{", ".join(extensions)}}}}},'


def feature_tables(registry: Registry) -> list[str]:
    lines = ['const struct mapi_availability mapi_availability[] = {']
    lines += [availability(registry.synonyms(c)) for c in registry.commands.values()]
    lines += ['};', 'const struct mapi_extension mapi_extensions[] = {', '    {0},']
    for extension in registry.extensions:
        apis = ' | '.join('MAPI_' + api.upper() for api in extension.apis)
        gl, es = (extension.part_of[2:] if extension.part_of[:2] == api else 0
                  for api in ('gl', 'es'))
        lines.append(
            f'    {{"GL_{extension.name}", {apis}, {int(extension.enabled)}, {gl}, {es}}},')
    return lines + ['};', f'const unsigned mapi_gl_version = {registry.gl_version};',
                    f'const unsigned mapi_es_version = {registry.es_version};']


def string_pool(symbol: str, names: list[str]) -> tuple[list[str], list[int]]:
    lines = [f'const char {symbol}[] =', *(f'    "{name}\\0"' for name in names), ';']
    return lines, [0, *accumulate(len(name) + 1 for name in names[:-1])]


def name_tables(registry: Registry) -> list[str]:
    lines, offsets = string_pool('mapi_slot_names', [f'gl{name}' for name in registry.commands])
    lines.append(f'const uint32_t mapi_slot_name_offsets[] = {{{", ".join(map(str, offsets))}}};')

    names: dict[int, str] = {}
    for name in registry.used_enums:
        value = int(registry.enums[name].rstrip('ul'), 0)
        if FIRST_NAMED_ENUM <= value <= 0xffff and '_BIT' not in name.replace('_BITS', ''):
            names.setdefault(value, name)
    values = sorted(names)
    pool, offsets = string_pool('mapi_enum_names', [names[value] for value in values])
    lines += [*pool, 'const struct mapi_enum mapi_enums[] = {']
    lines += [f'    {{{value:#x}, {offset}}},' for value, offset in zip(values, offsets)]
    return lines + ['};', f'const size_t mapi_enum_count = {len(values)};']


def public_source(registry: Registry) -> list[str]:
    return ['#include "names.h"', *entry_points(registry), *feature_tables(registry),
            *name_tables(registry)]
