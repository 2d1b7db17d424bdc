if not have['dri']
  subdir_done()
endif

dri_deps = [frontend_dep, libs['dri'].partial_dependency(compile_args: true), dl_dep]
dri_shared_lib = static_library(
  'dri', 'dri_config.c', 'dri_context.c', 'dri_deep_color.c', 'dri_dispatch.c', 'dri_image.c',
  'dri_screen.c', 'dri_tex_buffer.c', dependencies: dri_deps)

dri_lib = shared_module(
  'swrast_dri', 'swrast_drawable.c', 'swrast_driver.c', link_with: dri_shared_lib,
  dependencies: dri_deps, name_prefix: '', kwargs: frontend_options)

if have['kms']
  shared_module(
    'kms_swrast_dri', 'kms_driver.c', 'kms_image.c', link_with: dri_shared_lib,
    dependencies: [dri_deps, winsys_kms_dep], name_prefix: '', kwargs: frontend_options)
endif
