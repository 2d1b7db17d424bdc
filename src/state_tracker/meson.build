# Each subject adds its .c files to st_sources. The dispatch generator finds the entry points there
# and in st_entry_headers, which holds the headers that define inline ones.
st_sources = []
st_entry_headers = []
st_deps = [mapi_dep, util_dep, ir_dep, format_dep, pipe_dep, swrast_dep, glsl_dep, arb_dep,
           shader_abi_dep]

# Bottom up, which scripts/check_layers.py holds them to.
subdir('core')
subdir('transfer')
subdir('list')
subdir('query')
subdir('vertex')
subdir('texture')
subdir('framebuffer')
subdir('image')
subdir('pipeline')
subdir('program')
subdir('storage')
subdir('fixed_function')
subdir('draw')
subdir('immediate')
subdir('pixel')
subdir('context')

st_includes = include_directories('.', 'include')
st_entry_list = custom_target(input: st_sources + st_entry_headers, output: 'entry_points.txt',
                              command: [mapi_scanner, '@OUTPUT@', '@INPUT@'])
st_stubs = custom_target(input: [mapi_inputs, st_entry_list], output: ['gl_run.c', 'gl_compile.c'],
                         command: [mapi_generator, 'modes', '@INPUT@', '@OUTPUT@'],
                         depend_files: mapi_generator_files)
st_stubs_lib = static_library('stubs', st_stubs, c_args: mapi_stub_args, pic: true,
                              include_directories: st_includes, dependencies: st_deps)

core_lib = shared_library('indium', st_sources, link_with: st_stubs_lib,
  include_directories: st_includes, dependencies: st_deps,
  # Worker threads and exit handlers outlive a dlclose.
  link_args: ['-Wl,-z,nodelete', '-Wl,-Bsymbolic', '-Wl,--exclude-libs,ALL'],
  soversion: '0', install: true,
  install_dir: get_option('libdir') / 'indium')

# For the front ends: st_api.h and the headers that it includes.
core_dep = declare_dependency(link_with: core_lib, include_directories: 'include',
                              dependencies: pipe_dep.partial_dependency(includes: true))
