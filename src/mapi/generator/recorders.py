"""Writes the display-list node of a command: its arguments, copies of what they point to, and the
function that replays it."""

import re

import rules
from registry import Command, Parameter
from variants import parameter_family

# Bitmaps have no format or type among their arguments, and the stipple has no size either.
IMAGE_DEFAULTS = {'width': '32', 'depth': '1', 'format': 'GL_COLOR_INDEX', 'type': 'GL_BITMAP'}


def element_count(command: Command, pointer: Parameter) -> str:
    if command.name in rules.ARRAY_LENGTHS:
        return f'(int64_t){rules.ARRAY_LENGTHS[command.name]}'
    if pointer.length == 'COMPSIZE(pname)':
        family = re.sub('(Iu?)?[if]v$', '', command.name)
        return f'st_parameter_count({parameter_family(family)}, pname)'
    if pointer.length == 'COMPSIZE(format,type)':
        return 'st_list_pixel_bytes(ctx, format, type)'
    if pointer.length == 'COMPSIZE(buffer)':
        return 'buffer == GL_COLOR ? 4 : 1'
    if not re.fullmatch(r'\w+(\*\d+)?', pointer.length):
        raise ValueError(f'gl{command.name} needs a list_{command.name} to copy {pointer.name}')
    return f'(int64_t){pointer.length}'


def image_request(command: Command, pointer: Parameter) -> str:
    dimensions = int(command.name[-2]) if command.name.endswith('D') else 2
    defaults = IMAGE_DEFAULTS | {'height': '1' if dimensions == 1 else '32'}
    if 'internalformat' in command.arguments():  # which is the format of compressed data
        defaults['format'] = 'internalformat'
    fields = [name if name in command.arguments() else defaults[name]
              for name in ('width', 'height', 'depth', 'format', 'type')]
    return f'&(struct pixel_request){{{dimensions}, {", ".join(fields)}, {pointer.name}}}'


def copy(command: Command, pointer: Parameter) -> str:
    """An expression that points the argument at a copy in the list, and is false if it cannot."""
    place = f'(const void **)&{pointer.name}'
    if rules.TAKES_IMAGE.match(command.name):
        return f'st_list_copy_image(ctx, {place}, {image_request(command, pointer)})'
    if rules.TAKES_BLOCKS.match(command.name):
        return f'st_list_copy_blocks(ctx, {place}, imageSize, {image_request(command, pointer)})'
    unpacked = rules.TAKES_UNPACK_BYTES.match(command.name)
    function = 'st_list_copy_unpacked' if unpacked else 'st_list_copy'
    size = '1' if pointer.base_type == 'void' else f'sizeof *{pointer.name}'
    return f'{function}(ctx, {place}, {element_count(command, pointer)}, {size})'


def replay_body(command: Command, runner: str) -> str:
    arguments = ', '.join(['ctx', *(f'node->{name}' for name in command.arguments())])
    body = f'{runner}({arguments});'
    if any(rule.match(command.name)
           for rule in (rules.TAKES_IMAGE, rules.TAKES_BLOCKS, rules.TAKES_UNPACK_BYTES)):
        body = ('struct st_saved_unpack saved = st_list_begin_unpack(ctx); '
                f'{body} st_list_end_unpack(ctx, &saved);')
    if command.allowed_in_begin_end or command.name == 'Begin':
        return f'ctx->function = "gl{command.name}"; {body}'
    return f'if (st_list_begin_command(ctx, "gl{command.name}")) {{ {body} }}'


def recorder(command: Command, runner: str) -> list[str]:
    name, arguments = command.name, ', '.join(command.arguments())
    members = ' '.join(p.declaration() + ';' for p in command.parameters)
    steps = [f'if (!{copy(command, p)}) return;' for p in command.parameters if p.is_pointer]
    if re.fullmatch('(Compressed)?TexImage[123]D', name):
        steps.insert(0, 'if (st_is_proxy_target(target)) { if (st_list_begin_immediate(ctx)) '
                        f'{runner}(ctx, {arguments}); return; }}')
    return [
        f'struct node_{name} {{ {members} }};',
        f'static void replay_{name}(struct st_context *ctx, const void *data)',
        f'{{ const struct node_{name} *node = data; (void)node; {replay_body(command, runner)} }}',
        f'static const struct st_list_node_type type_{name} = {{replay_{name}}};',
        f'static {command.entry_declaration("record_")}',
        f'{{ {" ".join(steps)}',
        f'  struct node_{name} *node = st_list_append(ctx, &type_{name}, sizeof *node);',
        f'  if (node) *node = (struct node_{name}){{{arguments}}}; }}']
