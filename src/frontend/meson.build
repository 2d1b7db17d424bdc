# Every library of ours is installed in one private folder, so that none displaces the system's.
private_libdir = get_option('libdir') / 'indium'

frontend_options = {
  # Xlib and the loaders keep pointers into a front end after they close it.
  'link_args': ['-Wl,-z,nodelete', '-Wl,-Bsymbolic', '-Wl,--gc-sections'],
  'install': true, 'install_dir': private_libdir, 'install_rpath': '$ORIGIN',
}

frontend_deps = [core_dep, winsys_dep]
frontend_lib = static_library(
  'frontend', 'config_match.c', 'context_version.c', 'flip_surface.c', 'renderer_query.c',
  'shared_buffer.c', 'visual_table.c', dependencies: frontend_deps)
frontend_dep = declare_dependency(include_directories: '.', link_with: frontend_lib,
                                  dependencies: frontend_deps)

if have['x11']
  frontend_x11_dep = declare_dependency(sources: files('x11_surface.c'),
                                        dependencies: [frontend_dep, winsys_x11_dep])
endif
