if not have['egl']
  subdir_done()
endif
egl_headers_dep = [libs['egl'].partial_dependency(compile_args: true), libs['libglvnd']]

egl_args = []
if have_x11
  shared_library('indium-egl-x11', 'egl_x11.c', dependencies: [frontend_x11_dep, egl_headers_dep],
                kwargs: frontend_options)
  egl_args += '-DX11_PLUGIN="libindium-egl-x11.so"'
endif

egl_lib = shared_library(
  'EGL_indium',
  files('egl_call.c', 'egl_config.c', 'egl_context.c', 'egl_device.c', 'egl_display.c',
        'egl_image.c', 'egl_object.c', 'egl_present.c', 'egl_surface.c', 'egl_sync.c',
        'egl_vendor.c'),
  c_args: egl_args, dependencies: [frontend_dep, egl_headers_dep, dl_dep], soversion: '0',
  kwargs: frontend_options)

configure_file(input: 'vendor.json.in', output: 'egl_indium.json',
               configuration: {'LIBRARY': 'libEGL_indium.so.0'}, install_dir: private_libdir)
# This one works with no search path, for programs that run from the build folder.
configure_file(input: 'vendor.json.in', output: 'egl_uninstalled.json',
               configuration: {'LIBRARY': egl_lib.full_path()})
egl_uninstalled_json = meson.current_build_dir() / 'egl_uninstalled.json'
