have_x11 = have['x11']
if have_x11
  x11_libs = [libs['x11'], libs['x11-xcb'], libs['xcb'], libs['xcb-shm']]
  winsys_x11_deps = [x11_libs, util_dep, format_dep, pipe_dep.partial_dependency(includes: true)]
  winsys_x11_lib = static_library('winsys_x11', 'x11_display.c', 'x11_drawable.c',
                                  dependencies: winsys_x11_deps)
  winsys_x11_dep = declare_dependency(include_directories: '.', link_with: winsys_x11_lib,
                                      dependencies: winsys_x11_deps)
endif
