st_sources += files(
  'buffer_clear.c', 'downsample.c', 'internal_format.c', 'map.c', 'mipmap.c', 'parameters.c',
  'sampler.c', 'sampling.c', 'settle.c', 'shape.c', 'shared_image.c', 'storage.c', 'target.c',
  'tex_compressed.c', 'tex_copy.c', 'tex_get.c', 'tex_image.c', 'tex_parameter.c',
  'tex_storage.c', 'texture_buffer.c', 'texture_object.c', 'texture_state.c', 'validate.c',
  'validate_es.c')
