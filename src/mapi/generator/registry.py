"""Reads gl.xml and extensions.txt into the commands, enums and extensions that Indium knows."""

import re
import xml.etree.ElementTree as ElementTree
from dataclasses import dataclass, field
from pathlib import Path

import rules

Element = ElementTree.Element


@dataclass
class Parameter:
    type: str
    name: str
    length: str
    group: str

    @property
    def is_pointer(self) -> bool:
        return '*' in self.type

    @property
    def base_type(self) -> str:
        return self.type.replace('const', '').replace('*', '').strip()

    def declaration(self) -> str:
        return f'{self.type} {self.name}'


@dataclass
class Extension:
    name: str
    apis: list[str]
    part_of: str
    enabled: bool


@dataclass
class Command:
    """A function, named without its gl prefix. Versions are 10 * major + minor, or 0 for none."""
    name: str
    result: str
    parameters: list[Parameter]
    alias: str
    gl_version: int = 0
    es_version: int = 0
    legacy: bool = False
    extensions: list[str] = field(default_factory=list)

    @property
    def per_vertex_attribute(self) -> bool:
        return bool(rules.PER_VERTEX_ATTRIBUTE.match(self.name))

    @property
    def allowed_in_begin_end(self) -> bool:
        return self.per_vertex_attribute or bool(rules.ALLOWED_IN_BEGIN_END.match(self.name))

    @property
    def listable(self) -> bool:
        return not rules.NOT_LISTABLE.match(self.name)

    @property
    def recorded(self) -> bool:
        return self.listable and not rules.REFUSED_IN_LISTS.match(self.name)

    def signature(self) -> str:
        return ', '.join(p.declaration() for p in self.parameters) or 'void'

    def arguments(self) -> list[str]:
        return [p.name for p in self.parameters]

    def entry_declaration(self, prefix: str) -> str:
        parameters = ['struct st_context *ctx'] + [p.declaration() for p in self.parameters]
        return f'{self.result} {prefix}{self.name}({", ".join(parameters)})'


def read_table(path: Path) -> list[list[str]]:
    rows = (line.partition('#')[0].split() for line in path.read_text().splitlines())
    return [row for row in rows if row]


def split_declaration(element: Element) -> tuple[str, str]:
    name = element.findtext('name', '')
    return ''.join(element.itertext()).rpartition(name)[0].strip(), name


def parse_command(element: Element) -> Command:
    result, name = split_declaration(element.findall('proto')[0])
    parameters = [Parameter(*split_declaration(p), p.get('len', ''), p.get('group', ''))
                  for p in element.findall('param')]
    alias = next((a.attrib['name'][2:] for a in element.findall('alias')), '')
    if rules.ALIAS_WITHOUT_SUFFIX.match(name[2:]):
        alias = re.sub('(ARB|EXT|OES|NV)$', '', name[2:])
    return Command(name[2:], result, parameters, alias)


class Registry:
    def __init__(self, xml: Path, extension_table: Path) -> None:
        root = ElementTree.parse(xml).getroot()
        self.features = [Extension(name, apis.split(','), part_of, state == 'on')
                         for name, apis, part_of, state in read_table(extension_table)]
        self.extensions = [feature for feature in self.features if feature.apis != ['-']]
        self.gl_version, self.es_version = map(self.highest_version, ('gl', 'es'))
        self.types = [''.join(t.itertext()) for t in root.findall('types/type')
                      if t.get('name') != 'khrplatform']
        self.enums = {e.attrib['name']: e.attrib['value'] + e.get('type', '')
                      for e in root.findall('enums/enum') if e.get('api', 'gl') == 'gl'}
        self.enum_groups = {e.attrib['name']: e.get('group', '').replace(',', ' ').split()
                            for e in root.findall('enums/enum')}
        self.used_enums: dict[str, None] = {}
        self.all_commands = {c.name: c for c in map(parse_command, root.findall('commands/*'))}
        self.commands: dict[str, Command] = {}
        for feature in root.findall('feature'):
            if feature.get('api') in ('gl', 'gles2'):
                self.add_feature(feature)
        known = {'GL_' + extension.name for extension in self.extensions}
        for element in root.findall('extensions/extension'):
            if element.get('name') in known:
                self.add_extension(element)
        self.commands = dict(sorted(self.commands.items()))
        self.groups: dict[str, list[Command]] = {}
        for command in self.commands.values():
            self.groups.setdefault(command.alias or command.name, []).append(command)

    def synonyms(self, command: Command) -> list[Command]:
        """The command and all its aliases."""
        return self.groups[command.alias or command.name]

    def highest_version(self, api: str) -> int:
        """`api` is gl or es. 0 if no version is complete."""
        rows = [(int(f.part_of[2:]), f.enabled) for f in self.features if f.part_of[:2] == api]
        limit = min((version for version, enabled in rows if not enabled), default=100)
        return max((version for version, _ in rows if version < limit), default=0)

    def offers(self, command: Command) -> bool:
        """Whether a version or an extension that is on has the command under this name."""
        return (0 < command.gl_version <= self.gl_version
                or 0 < command.es_version <= self.es_version
                or any(e.enabled and e.name in command.extensions for e in self.extensions))

    def require(self, parent: Element) -> list[Command]:
        blocks = [b for b in parent.findall('require') if b.get('api') != 'gles1']
        for block in blocks:
            self.used_enums.update((e.attrib['name'], None) for e in block.findall('enum'))
        names = [c.attrib['name'][2:] for block in blocks for c in block.findall('command')]
        names = [name for name in names if not rules.NEEDS_UNKNOWN_EXTENSION.match(name)]
        return [self.commands.setdefault(name, self.all_commands[name]) for name in names]

    def add_feature(self, feature: Element) -> None:
        version = int(re.sub(r'\D', '', feature.attrib['number']))
        for command in self.require(feature):
            if feature.get('api') == 'gl':
                command.gl_version = command.gl_version or version
            else:
                command.es_version = command.es_version or version
        compatibility = feature.findall('require[@profile="compatibility"]/command')
        for element in feature.findall('remove/command') + compatibility:
            command = self.all_commands[element.attrib['name'][2:]]
            command.legacy = not rules.RESTORED_TO_CORE.match(command.name)

    def add_extension(self, element: Element) -> None:
        for command in self.require(element):
            command.extensions.append(element.attrib['name'][3:])
