if not have['osmesa']
  subdir_done()
endif

public_includes = include_directories('../../include')
osmesa_lib = shared_library(
  'OSMesa', 'osmesa.c', 'osmesa_buffer.c', include_directories: public_includes,
  dependencies: [frontend_dep, mapi_exports_dep],
  soversion: '8', kwargs: frontend_options)
osmesa_dep = declare_dependency(link_with: osmesa_lib, include_directories: public_includes)

install_headers('../../include/GL/osmesa.h', subdir: 'indium/GL')
import('pkgconfig').generate(
  name: 'Indium OSMesa', filebase: 'indium-osmesa', subdirs: 'indium',
  description: 'Off-screen OpenGL on the CPU, with the interface of libOSMesa',
  libraries: ['-L' + '${prefix}' / private_libdir, '-Wl,-rpath,' + '${prefix}' / private_libdir,
              '-lOSMesa'])
