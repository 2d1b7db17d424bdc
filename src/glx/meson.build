# Every library of ours is installed in one private folder, so that none displaces the system's.
private_libdir = get_option('libdir') / 'indium'

frontend_options = {
  # Xlib and the loaders keep pointers into a front end after they close it.
  'link_args': ['-Wl,-z,nodelete', '-Wl,--exclude-libs,ALL', '-Wl,-Bsymbolic', '-Wl,--gc-sections'],
  'install': true, 'install_dir': private_libdir, 'install_rpath': '$ORIGIN',
  'override_options': ['b_lundef=false'],
}

frontend_deps = [core_dep, util_dep, format_dep]
frontend_lib = static_library(
  'frontend', '../frontend/config_match.c', '../frontend/context_version.c', '../frontend/renderer_query.c', '../frontend/visual_table.c', dependencies: frontend_deps)
frontend_dep = declare_dependency(include_directories: '../frontend', link_with: frontend_lib,
                                  dependencies: frontend_deps)

if have_x11
  frontend_x11_dep = declare_dependency(sources: files('../frontend/x11_surface.c'),
                                        dependencies: [frontend_dep, winsys_x11_dep])
endif

glx_option = get_option('glx').require(have_x11, error_message: 'GLX needs the x11 option')
glx_headers_dep = []
foreach name : ['glx', 'glproto', 'libglvnd']
  headers = dependency(name, required: glx_option)
  if not headers.found()
    subdir_done()
  endif
  glx_headers_dep += headers.partial_dependency(compile_args: true)
endforeach

glx_lib = shared_library(
  'GLX_indium',
  files('glx_choose.c', 'glx_config.c', 'glx_context.c', 'glx_display.c', 'glx_drawable.c',
        'glx_font.c', 'glx_present.c', 'glx_query.c', 'glx_vendor.c'),
  dependencies: [frontend_x11_dep, glx_headers_dep], soversion: '0', kwargs: frontend_options)
