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
