"""Writes docs/features.md from the extension table."""

from registry import Extension, Registry

API_NAMES = {'compat': 'compatibility', 'core': 'core', 'es1': 'ES 1.1', 'es2': 'ES',
             'es3': 'ES 3.0', 'es31': 'ES 3.1'}
FIRST_CORE_VERSION = 31


def version_text(version: int) -> str:
    return f'{version // 10}.{version % 10}' if version else 'not offered'


def extension_row(extension: Extension) -> str:
    return f'| GL_{extension.name} | {", ".join(API_NAMES[api] for api in extension.apis)} |'


def features_page(registry: Registry) -> list[str]:
    gl = registry.gl_version
    offered = [extension for extension in registry.extensions if extension.enabled]
    return [
        '# Versions and extensions', '',
        'This page is generated from `src/mapi/extensions.txt`. To refresh it, build and copy',
        '`build/src/mapi/features.md` here; a test fails while the two differ.', '',
        '| API | Version |', '|---|---|',
        f'| OpenGL, compatibility profile | {version_text(gl)} |',
        f'| OpenGL, core profile | {version_text(gl if gl >= FIRST_CORE_VERSION else 0)} |',
        f'| OpenGL ES | {version_text(registry.es_version)} |', '',
        f'## The {len(offered)} extensions', '',
        '| Extension | Contexts |', '|---|---|', *map(extension_row, offered)]
