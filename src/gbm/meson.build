have_gbm = have['kms'] and have['egl']
if not have_gbm
  subdir_done()
endif

gbm_headers_dep = declare_dependency(
  include_directories: '.', dependencies: libs['gbm'].partial_dependency(compile_args: true))
# In a folder of its own, because Mesa's EGL must not find it under `indium-run --via dri`.
gbm_lib = shared_library(
  'gbm', 'gbm_bo.c', 'gbm_device.c', 'gbm_surface.c', soversion: '1',
  dependencies: [gbm_headers_dep, winsys_kms_dep], link_args: frontend_options['link_args'],
  install: true, install_dir: private_libdir / 'gbm')
