st_sources += files(
  'blend.c', 'color.c', 'depth_stencil.c', 'fragment_state.c', 'matrix_stack.c', 'rasterization.c',
  'transform.c', 'viewport.c')
