egl_headers_dep = [dependency('egl').partial_dependency(compile_args: true),
                   dependency('libglvnd')]

egl_lib = shared_library(
  'EGL_indium',
  files('egl_call.c', 'egl_config.c', 'egl_context.c', 'egl_device.c', 'egl_display.c',
        'egl_image.c', 'egl_object.c', 'egl_present.c', 'egl_surface.c', 'egl_sync.c',
        'egl_vendor.c'),
  dependencies: [frontend_dep, egl_headers_dep, dl_dep], link_args: frontend_link_args,
  soversion: '0', install: true, install_dir: private_libdir, install_rpath: '$ORIGIN')

configure_file(input: 'vendor.json.in', output: 'egl_indium.json',
               configuration: {'LIBRARY': 'libEGL_indium.so.0'}, install_dir: private_libdir)
# This one works with no search path, for programs that run from the build folder.
configure_file(input: 'vendor.json.in', output: 'egl_uninstalled.json',
               configuration: {'LIBRARY': egl_lib.full_path()})
egl_uninstalled_json = meson.current_build_dir() / 'egl_uninstalled.json'
