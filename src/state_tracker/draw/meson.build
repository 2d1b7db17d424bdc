st_sources += files(
  'check.c', 'dispatch.c', 'draw.c', 'draw_calls.c', 'draw_indirect.c', 'draw_state.c', 'feed.c',
  'legacy_fragment.c', 'legacy_vertex.c', 'raster_position.c', 'render_mode.c', 'shaders.c',
  'state_buffer.c', 'state_values.c', 'variant.c')
