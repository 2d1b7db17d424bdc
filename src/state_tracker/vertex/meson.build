st_sources += files(
  'array_binding.c', 'array_object.c', 'array_pointer.c', 'attrib_query.c', 'attribs.c',
  'buffer_data.c', 'buffer_map.c', 'buffer_object.c', 'buffer_ranges.c', 'buffer_store.c',
  'transform_feedback.c', 'vertex_state.c')
