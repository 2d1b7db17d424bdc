# Every library of ours is installed in one private folder, so that none displaces the system's.
private_libdir = get_option('libdir') / 'indium'
# Xlib and the loaders keep pointers into a front end after they close it.
frontend_link_args = ['-Wl,-z,nodelete', '-Wl,--exclude-libs,ALL']

frontend_lib = static_library(
  'frontend', 'config_match.c', 'context_version.c', 'visual_table.c', dependencies: core_dep)
frontend_dep = declare_dependency(include_directories: '.', link_with: frontend_lib,
                                  dependencies: core_dep)
