# Each subject adds its .c files to st_sources. The dispatch generator finds the entry points there
# and in st_entry_headers, which holds the headers that define inline ones.
st_sources = []
st_entry_headers = []
st_deps = [mapi_dep, util_dep, ir_dep, format_dep, pipe_dep]

subdir('core')
subdir('list')
subdir('query')
subdir('vertex')
subdir('draw')
subdir('fixed_function')
subdir('texture')
subdir('framebuffer')
subdir('pixel')
subdir('program')

foreach name : ['swrast_dep', 'glsl_dep', 'arb_dep']
  st_deps += get_variable(name, [])
endforeach

st_includes = include_directories('.', 'include')
core_lib = shared_library('indium', st_sources,
  include_directories: st_includes, dependencies: st_deps,
  # Worker threads and exit handlers outlive a dlclose.
  link_args: ['-Wl,-z,nodelete', '-Wl,-Bsymbolic', '-Wl,--exclude-libs,ALL'],
  override_options: ['b_lundef=false'], soversion: '0', install: true)

# For the front ends: st_api.h and the headers that it includes.
core_dep = declare_dependency(link_with: core_lib, include_directories: 'include',
                              dependencies: pipe_dep.partial_dependency(includes: true))
