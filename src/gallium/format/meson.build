format_tables = custom_target(
  input: 'gen_formats.py', output: ['pipe_format_names.h', 'format_tables.c'],
  command: [python, '@INPUT@', '@OUTPUT@'])

format_lib = static_library(
  'format', 'format_find.c', format_tables, dependencies: util_dep)

format_dep = declare_dependency(include_directories: '.', sources: format_tables[0],
                                link_with: format_lib, dependencies: util_dep)
