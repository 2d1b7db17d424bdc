winsys_deps = [util_dep, format_dep, pipe_dep.partial_dependency(includes: true)]
winsys_lib = static_library('winsys', 'fourcc.c', 'mapped_buffer.c', dependencies: winsys_deps)
winsys_dep = declare_dependency(include_directories: '.', link_with: winsys_lib,
                                dependencies: winsys_deps)

# A library for each window system, so that only its own front ends link to what it needs.
if have['x11']
  x11_libs = [libs['x11'], libs['x11-xcb'], libs['xcb'], libs['xcb-randr'], libs['xcb-shm']]
  winsys_x11_deps = [x11_libs, winsys_dep]
  winsys_x11_lib = static_library('winsys_x11', 'x11_display.c', 'x11_drawable.c',
                                  'x11_refresh.c', dependencies: winsys_x11_deps)
  winsys_x11_dep = declare_dependency(link_with: winsys_x11_lib, dependencies: winsys_x11_deps)
endif

if have['wayland']
  winsys_wayland_dep = declare_dependency(
    sources: files('wayland_window.c'),
    dependencies: [libs['wayland-client'], libs['wayland-egl-backend'], winsys_dep])
endif

if have['kms']
  winsys_kms_dep = declare_dependency(sources: files('kms_buffer.c'),
                                      dependencies: [libs['libdrm'], winsys_dep])
endif
