frontend_test_options = {'suite': 'frontends', 'env': test_env, 'timeout': 60}

if is_variable('osmesa_dep')
  test('osmesa',
       executable('test_osmesa', 'test_osmesa.c',
                  dependencies: [osmesa_dep, cmocka_dep, gl_test_dep.partial_dependency(includes: true)]),
       kwargs: frontend_test_options)
endif

if not is_variable('glx_lib') or not find_program('Xvfb', required: false).found()
  subdir_done()
endif

x_test_options = {'dependencies': [gl_test_dep, x11_libs[0], dl_dep]}
test_glx = executable('test_glx', 'test_glx.c', 'x_server.c', kwargs: x_test_options)
test_egl = executable('test_egl', 'test_egl.c', 'x_server.c', kwargs: x_test_options)

# Arguments of indium-run. Those after the program are for its X server.
x_tests = {
  'glx': [test_glx],
  'glx without MIT-SHM': [test_glx, '-extension', 'MIT-SHM'],
  'glx on a server without GLX': [test_glx, '-extension', 'GLX'],
  'egl': [test_egl, '-extension', 'GLX'],
}
if is_variable('dri_lib')
  x_tests += {
    'glx via dri': ['--via', 'dri', test_glx],
    'glx via dri, in the server too': ['--via', 'dri', test_glx, '--inherit'],
    'egl via dri': ['--via', 'dri', test_egl],
  }
endif
foreach name, arguments : x_tests
  test(name, indium_run, args: arguments, kwargs: frontend_test_options)
endforeach
