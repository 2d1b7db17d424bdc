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

# For tests of bad conditions. SANITIZED tells them that limits on memory cannot work.
util_headers = util_dep.partial_dependency(includes: true)
sanitized = get_option('b_sanitize') != 'none'
process_dep = declare_dependency(
  link_with: static_library('process', 'process.c', dependencies: util_headers),
  compile_args: '-DSANITIZED=@0@'.format(sanitized.to_int()), include_directories: '.')
allocator_dep = declare_dependency(
  link_whole: static_library('allocator', 'allocator.c', c_args: '-fno-sanitize=all',
                             dependencies: util_headers),
  include_directories: '.')
