"""Writes gl_api.h: GL's types and enums, the extension list, and every entry point's prototype."""

from registry import Registry


def api_header(registry: Registry) -> str:
    lines = ['#pragma once', '', '#include <KHR/khrplatform.h>', '', 'struct st_context;', '']
    lines += registry.types
    lines += [f'#define {name} {value}' for name, value in registry.enums.items()]
    lines += ['', 'enum st_extension {', '    ST_NO_EXTENSION,']
    lines += [f'    ST_{extension.name},' for extension in registry.extensions]
    lines += ['    ST_EXTENSION_COUNT', '};', '']
    for command in registry.commands.values():
        if not command.per_vertex_attribute:
            lines.append(command.entry_declaration('gl_') + ';')
        if command.listable:
            lines.append(command.entry_declaration('list_') + ';')
    return '\n'.join(lines) + '\n'
