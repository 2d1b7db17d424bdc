st_sources += files(
  'buffer_clear.c', 'client_blocks.c', 'downsample.c', 'format_class.c', 'internal_format.c',
  'level_query.c', 'mipmap.c', 'parameters.c', 'sampler.c', 'sampling.c', 'settle.c', 'shape.c',
  'storage.c', 'target.c', 'tex_clear.c', 'tex_compressed.c', 'tex_get.c', 'tex_image.c',
  'tex_parameter.c', 'tex_storage.c', 'tex_view.c', 'texel_store.c', 'texture_buffer.c',
  'texture_object.c', 'texture_state.c', 'validate.c', 'validate_es.c')
