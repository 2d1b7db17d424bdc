"""Writes the functions that fill a context's tables: those that run commands, and those that
compile them into display lists. Their helpers are in the state tracker's context/stubs.h."""

import rules
from public import call_through, dispatch_table
from recorders import recorder
from registry import Command, Registry
from variants import Variant, find_variant


class Source:
    """One generated file, in which a function is written when it is first needed."""

    def __init__(self, registry: Registry, symbols: set[str]) -> None:
        self.registry = registry
        self.entries = {name[3:] for name in symbols if name[:3] in ('gl_', 'st_')}
        self.recorders = {name[5:] for name in symbols if name.startswith('list_')}
        self.lines: list[str] = []
        self.functions: dict[str, str] = {}

    def implementation(self, command: Command) -> Command:
        """The synonym whose code serves the command."""
        synonyms = [command, *self.registry.synonyms(command)]
        written = (c for c in synonyms if c.name in self.entries)
        return next(written, self.registry.commands.get(command.alias, command))

    def derive(self, command: Command, variant: Variant, prefix: str) -> str:
        """Writes a variant's function, and returns its name; '' if its target is missing."""
        if variant.target in self.registry.commands:
            resolve = self.runner if prefix == 'gl_' else self.recorder
            target = resolve(self.registry.commands[variant.target])
        else:
            helper = ('st_' if prefix == 'gl_' else 'st_list_') + variant.target
            target = helper if variant.target in self.entries else ''
        if not target:
            return ''
        body = variant.body.replace(f'@{variant.target}(', f'{target}(')
        body = body.replace('@refuse_enum', 'st_error_enum' if prefix == 'gl_' else
                            'st_list_append_enum_error')
        declaration = command.entry_declaration(f'derived_{prefix}')
        self.lines.append(f'static inline {declaration}\n{{ {body} }}')
        return f'derived_{prefix}{command.name}'

    def runner(self, command: Command) -> str:
        """The function that runs the command in a context; '' if there is none."""
        key = f'gl_{command.name}'
        if command.name in self.entries:
            return key
        if key not in self.functions:
            variant = find_variant(command, self.entries)
            self.functions[key] = self.derive(command, variant, 'gl_') if variant else ''
        return self.functions[key]

    def recorder(self, command: Command) -> str:
        """The function that records the command; '' if there is none."""
        key = f'list_{command.name}'
        if command.name in self.recorders:
            return key
        if key not in self.functions:
            self.functions[key] = self.write_recorder(command)
        return self.functions[key]

    def write_recorder(self, command: Command) -> str:
        variant = find_variant(command, self.recorders)
        # Where glBegin forbids a command, that error comes before any that its variant finds.
        if variant and '@refuse_enum' in variant.body and not command.allowed_in_begin_end:
            variant = None
        if variant and (command.per_vertex_attribute or command.name not in self.entries):
            return self.derive(command, variant, 'list_')
        runner = self.runner(command)
        if not runner or rules.NEEDS_OWN_RECORDER.match(command.name):
            return ''
        self.lines += recorder(command, runner)
        return f'record_{command.name}'

    def stubs(self, prefix: str, bodies: dict[str, str]) -> dict[str, str]:
        """Writes a stub for each body, and returns the stubs of all commands that they serve."""
        for name, body in bodies.items():
            command = self.registry.commands[name]
            self.lines.append(f'static {command.result} {prefix}{name}({command.signature()})\n'
                              f'{{ struct st_context *ctx = mapi_thread.context; {body} }}')
        served = {name: self.implementation(c).name for name, c in self.registry.commands.items()}
        return {name: prefix + by for name, by in served.items() if by in bodies}

    def implementations(self) -> list[Command]:
        return [c for c in self.registry.commands.values() if self.implementation(c) is c]


def needs_no_arithmetic(command: Command) -> bool:
    """Whether the command only moves bits, and so may run in any floating-point mode."""
    types = {p.base_type for p in command.parameters if p.name not in ('index', 'target')}
    only_bits = command.per_vertex_attribute and types <= {'GLfloat', 'GLubyte', 'GLboolean'}
    return only_bits or bool(rules.NO_ARITHMETIC.match(command.name))


def can_fail(command: Command) -> bool:
    checked = {'index', 'target', 'type'}
    return not command.per_vertex_attribute or bool(checked.intersection(command.arguments()))


def may_lock_glsl_objects(command: Command) -> bool:
    """Whether the command can look up a shader or a program by name, itself or from a list."""
    names = {'program', 'shader', 'shaders', 'obj', 'programObj', 'shaderObj', 'containerObj'}
    return (bool(names.intersection(command.arguments()))
            or command.name in ('CreateShaderProgramv', 'CallList', 'CallLists'))


def stub_body(command: Command, function: str, flush: bool) -> str:
    call = f'{function}({", ".join(["ctx", *command.arguments()])});'
    steps = ['st_flush_if_pending(ctx);'] if flush else []
    if can_fail(command):
        steps.append(f'ctx->function = "gl{command.name}";')
    if command.result != 'void':
        call = f'{command.result} result_ = {call}'
    if needs_no_arithmetic(command) and (command.per_vertex_attribute or 'gl_' in function):
        steps.append(call)
    else:
        pins = [f'ST_PIN({p.name});' for p in command.parameters
                if function.startswith('derived_') and not p.is_pointer]
        steps += ['fpmode mode_ = fpmode_enter();', *pins, call, 'fpmode_leave(mode_);']
    if may_lock_glsl_objects(command):
        steps.append('st_unlock_glsl_objects(ctx);')
    return ' '.join(steps if command.result == 'void' else steps + ['return result_;'])


def slot_list(symbol: str, names: list[str]) -> list[str]:
    slots = ', '.join(f'MAPI_{name}' for name in names)
    return [f'const uint16_t {symbol}[] = {{{slots}, MAPI_SLOT_COUNT}};']


def run_source(registry: Registry, symbols: set[str]) -> list[str]:
    source = Source(registry, symbols)
    bodies = {}
    for command in source.implementations():
        if function := source.runner(command):
            keeps = command.allowed_in_begin_end or rules.KEEPS_VERTICES_PENDING.match(command.name)
            bodies[command.name] = stub_body(command, function, flush=not keeps)
    stubs = source.stubs('run_', bodies)
    allowed = [name for name, c in registry.commands.items() if c.allowed_in_begin_end]
    return (source.lines + dispatch_table('st_run_stubs', stubs)
            + slot_list('st_begin_end_slots', allowed))


def compile_source(registry: Registry, symbols: set[str]) -> list[str]:
    source = Source(registry, symbols)
    bodies = {}
    for command in source.implementations():
        if command.recorded and (function := source.recorder(command)):
            if not command.per_vertex_attribute and not rules.LISTABLE.match(command.name):
                raise SystemExit(f'rules.py does not say whether a list holds gl{command.name}')
            bodies[command.name] = (
                stub_body(command, function, flush=False)
                + ' if (ctx->list.mode == GL_COMPILE_AND_EXECUTE) '
                + call_through('st_running_table(ctx)', command) + ';')
    stubs = source.stubs('compile_', bodies)
    immediate = [name for name, c in registry.commands.items()
                 if not source.implementation(c).listable]
    return (source.lines + dispatch_table('st_compile_stubs', stubs)
            + slot_list('st_unlistable_slots', immediate))


def missing_functions(registry: Registry, symbols: set[str]) -> list[str]:
    """What a reported version or extension promises, and the sources do not define."""
    source = Source(registry, symbols)
    missing = []
    for name, command in registry.commands.items():
        if registry.offers(command):
            serving = source.implementation(command)
            if not source.runner(serving):
                missing.append(f'gl_{name}')
            elif serving.recorded and not source.recorder(serving):
                missing.append(f'list_{name}')
    return missing
