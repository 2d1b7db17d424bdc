format_tables = custom_target(
  input: 'gen_formats.py', output: ['pipe_format_names.h', 'format_tables.c'],
  command: [python, '@INPUT@', '@OUTPUT@'])

# The row loops rely on the vectoriser, which can turn a clamp into vectors only without traps.
format_args = ['-O3', '-fno-trapping-math']

format_kernel_libs = []
foreach isa, flags : isa_flags
  format_kernel_libs += static_library(
    'format_' + isa, format_tables[0],
    files('format_block_rows.c', 'format_depth.c', 'format_generic.c', 'format_kernels.c'),
    c_args: format_args + flags + ['-DSIMD_ISA=' + isa], dependencies: util_dep)
endforeach

format_lib = static_library(
  'format', format_tables,
  files('format_astc.c', 'format_astc_integers.c', 'format_blocks.c', 'format_bptc.c',
        'format_bptc_float.c', 'format_convert.c', 'format_etc.c', 'format_find.c',
        'format_rgtc.c', 'format_s3tc.c'),
  c_args: format_args, link_whole: format_kernel_libs, dependencies: util_dep)

format_dep = declare_dependency(include_directories: '.', sources: format_tables[0],
                                link_with: format_lib, dependencies: util_dep)
