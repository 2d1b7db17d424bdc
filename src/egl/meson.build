if not have['egl']
  subdir_done()
endif
egl_headers_dep = [libs['egl'].partial_dependency(compile_args: true), libs['libglvnd']]

egl_plugins = {}
if have['x11']
  egl_plugins += {'x11': frontend_x11_dep}
endif
if have['wayland']
  egl_plugins += {'wayland': [frontend_dep, winsys_wayland_dep]}
endif
if have_gbm
  egl_plugins += {'gbm': [frontend_dep, gbm_headers_dep]}
endif
egl_args = []
foreach name : ['x11', 'wayland', 'gbm']
  egl_args += '-DHAVE_@0@=@1@'.format(name.to_upper(), (name in egl_plugins).to_int())
  if name in egl_plugins
    shared_library('indium-egl-' + name, 'egl_@0@.c'.format(name),
                   dependencies: [egl_plugins[name], egl_headers_dep], kwargs: frontend_options)
  endif
endforeach

egl_lib = shared_library(
  'EGL_indium',
  files('egl_call.c', 'egl_config.c', 'egl_context.c', 'egl_device.c', 'egl_display.c',
        'egl_dma_buf.c', 'egl_image.c', 'egl_object.c', 'egl_plugin.c', 'egl_present.c',
        'egl_surface.c', 'egl_sync.c', 'egl_vendor.c'),
  c_args: egl_args, dependencies: [frontend_dep, egl_headers_dep, dl_dep], soversion: '0',
  kwargs: frontend_options)

configure_file(input: 'vendor.json.in', output: 'egl_indium.json',
               configuration: {'LIBRARY': 'libEGL_indium.so.0'}, install_dir: private_libdir)
# This one works with no search path, for programs that run from the build folder.
configure_file(input: 'vendor.json.in', output: 'egl_uninstalled.json',
               configuration: {'LIBRARY': egl_lib.full_path()})
egl_uninstalled_json = meson.current_build_dir() / 'egl_uninstalled.json'
