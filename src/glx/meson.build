if not have['glx']
  subdir_done()
endif
glx_headers_dep = [libs['glx'].partial_dependency(compile_args: true), libs['glproto'],
                   libs['libglvnd']]

glx_lib = shared_library(
  'GLX_indium',
  files('glx_choose.c', 'glx_config.c', 'glx_context.c', 'glx_display.c', 'glx_drawable.c',
        'glx_font.c', 'glx_present.c', 'glx_query.c', 'glx_vendor.c'),
  dependencies: [frontend_x11_dep, glx_headers_dep], soversion: '0', kwargs: frontend_options)
