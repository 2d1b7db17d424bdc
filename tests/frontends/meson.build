frontend_test_options = {'suite': 'frontends', 'env': test_env, 'timeout': 60}

if is_variable('osmesa_dep')
  test('osmesa',
       executable('test_osmesa', 'test_osmesa.c',
                  dependencies: [osmesa_dep, cmocka_dep, threads_dep,
                                 gl_test_dep.partial_dependency(includes: true)]),
       kwargs: frontend_test_options)
endif

egl_test_lib = static_library('egl_test', 'egl_test.c', 'frontend_test.c',
  dependencies: gl_test_dep)
egl_test_dep = declare_dependency(link_with: egl_test_lib, dependencies: [gl_test_dep, dl_dep])

# Each of these runs by both routes. The values are a program and its arguments.
routed_tests = {
  'requests': executable('test_requests', 'test_requests.c', dependencies: egl_test_dep)}
# These run only through libglvnd, or only through Mesa's loaders.
glvnd_tests = {}
dri_tests = {}

if have['kms']
  drm_headers_dep = libs['libdrm'].partial_dependency(compile_args: true)
  routed_tests += {'dma-buf': executable('test_dma_buf', 'test_dma_buf.c',
                                         dependencies: [egl_test_dep, drm_headers_dep])}
  # It needs a device: see scripts/test-kms.
  executable('test_gbm', 'test_gbm.c', dependencies: [egl_test_dep, libs['gbm'], libs['libdrm']])
endif

if have['wayland']
  wayland_test_deps = [libs['wayland-client'], dependency('wayland-egl'),
                       dependency('wayland-server')]
  routed_tests += {'wayland': executable('test_wayland', 'test_wayland.c', 'compositor.c',
                                         dependencies: [egl_test_dep, wayland_test_deps])}
endif

# The arguments of these are for their X server.
if have['glx'] and find_program('Xvfb', required: false).found()
  x_test_options = {'dependencies': [egl_test_dep, libs['x11'], util_dep]}
  test_glx = executable('test_glx', 'test_glx.c', 'x_server.c', kwargs: x_test_options)
  test_egl = executable('test_egl', 'test_egl.c', 'x_server.c', kwargs: x_test_options)
  routed_tests += {'glx': test_glx, 'egl': [test_egl, '-extension', 'GLX']}
  test_depths = executable('test_depths', 'test_depths.c', 'x_server.c', kwargs: x_test_options)
  foreach depth : ['16', '30']
    routed_tests += {'depth ' + depth: [test_depths, '-screen', '0', '256x256x' + depth]}
  endforeach
  glvnd_tests += {
    'sharing the X connection': executable('test_connection', 'test_connection.c', 'x_server.c',
                                           kwargs: x_test_options),
    'glx without MIT-SHM': [test_glx, '-extension', 'MIT-SHM'],
    'glx on a server without GLX': [test_glx, '-extension', 'GLX'],
  }
  if not sanitized # the server cannot load a sanitized driver
    dri_tests += {'glx in the server too': [test_glx, '--inherit']}
  endif
endif

foreach name, command : routed_tests + glvnd_tests
  test(name, indium_run, args: command, kwargs: frontend_test_options)
endforeach
foreach name, command : have['dri'] ? routed_tests + dri_tests : {}
  test(name + ', via dri', indium_run, args: ['--via', 'dri', command],
       kwargs: frontend_test_options)
endforeach
