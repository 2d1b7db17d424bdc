mapi_inputs = files(gl_xml, 'extensions.txt')
mapi_generator = [python, '-B', files('generator/generate.py')]
mapi_scanner = [python, '-B', files('generator/scan.py')]
mapi_generator_files = files(
  'generator/features.py', 'generator/modes.py', 'generator/output.py', 'generator/public.py',
  'generator/recorders.py', 'generator/registry.py', 'generator/rules.py', 'generator/variants.py')

mapi_generated = custom_target(
  input: mapi_inputs,
  output: ['gl_api.h', 'gl_slots.h', 'gl_public.c', 'gl_exports.c', 'features.md'],
  command: [mapi_generator, 'public', '@INPUT@', '@OUTPUT@'], depend_files: mapi_generator_files)
mapi_headers = [mapi_generated[0], mapi_generated[1]]

# Thousands of stubs: debug information for their variables would double the time to compile them.
mapi_stub_args = get_option('debug') ? ['-g1'] : []
mapi_lib = static_library('mapi', 'names.c', mapi_generated[2], mapi_headers,
                          c_args: mapi_stub_args, dependencies: util_dep, pic: true)
mapi_dep = declare_dependency(sources: mapi_headers, include_directories: '.', link_with: mapi_lib)

# Gives a library that links the core its own exported gl* functions.
mapi_exports_lib = static_library('exports', mapi_generated[3], mapi_headers, pic: true,
                                  c_args: mapi_stub_args, dependencies: util_dep,
                                  build_by_default: false)
mapi_exports_dep = declare_dependency(link_whole: mapi_exports_lib)
