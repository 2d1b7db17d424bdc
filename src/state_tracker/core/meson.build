st_sources += files(
  'attrib.c', 'blend.c', 'color.c', 'context.c', 'debug.c', 'depth_stencil.c', 'error.c',
  'fragment_state.c',
  'get.c', 'identity.c', 'label.c', 'matrix.c', 'matrix_stack.c', 'modes.c', 'object.c', 'offer.c',
  'rasterization.c', 'reset.c', 'state_table.c', 'transform.c', 'viewport.c', 'variants.c')
