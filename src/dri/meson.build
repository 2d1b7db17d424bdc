# Mesa 23 changed the interface, and refuses drivers from other builds.
dri_headers_dep = dependency('dri', version: '< 23', required: get_option('dri'))
if not dri_headers_dep.found()
  subdir_done()
endif

dri_lib = shared_module(
  'swrast_dri', 'dri_config.c', 'dri_dispatch.c', 'dri_drawable.c', 'dri_driver.c',
  dependencies: [frontend_dep, dri_headers_dep.partial_dependency(compile_args: true), dl_dep],
  name_prefix: '', kwargs: frontend_options)
