if not have['dri']
  subdir_done()
endif
dri_headers_dep = libs['dri']

dri_lib = shared_module(
  'swrast_dri', 'dri_config.c', 'dri_dispatch.c', 'dri_drawable.c', 'dri_driver.c',
  dependencies: [frontend_dep, dri_headers_dep.partial_dependency(compile_args: true), dl_dep],
  name_prefix: '', kwargs: frontend_options)
