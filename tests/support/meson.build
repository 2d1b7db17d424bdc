# A test that draws: test(NAME, executable(..., dependencies: gl_test_dep), env: test_env).
# libGL comes before the core, so that GL calls pass through libglvnd as an application's do.
gl_test_deps = [cmocka_dep, dependency('gl'), dependency('egl'), core_dep, format_dep,
                m_dep, threads_dep]

gl_test_lib = static_library(
  'gl_test', 'test_context.c', 'test_pixels.c', 'test_program.c',
  c_args: '-DEGL_VENDOR_FILE="@0@"'.format(egl_uninstalled_json), dependencies: gl_test_deps)
gl_test_dep = declare_dependency(include_directories: '.', link_with: gl_test_lib,
                                 dependencies: gl_test_deps)

# Tests neither read nor fill the user's cache.
test_env = environment({'INDIUM_CACHE': '0'})
