x11_libs = []
foreach name, version : {'x11': '>= 1.6', 'x11-xcb': '>= 1.6', 'xcb': '>= 1.14', 'xcb-shm': '>= 1.14'}
  x11_libs += dependency(name, version: version, required: get_option('x11'))
endforeach
have_x11 = true
foreach library : x11_libs
  have_x11 = have_x11 and library.found()
endforeach

if have_x11
  winsys_x11_deps = [x11_libs, util_dep, format_dep, pipe_dep.partial_dependency(includes: true)]
  winsys_x11_lib = static_library('winsys_x11', 'x11_display.c', 'x11_drawable.c',
                                  dependencies: winsys_x11_deps)
  winsys_x11_dep = declare_dependency(include_directories: '.', link_with: winsys_x11_lib,
                                      dependencies: winsys_x11_deps)
endif
