st_sources += files(
  'evaluator_map.c', 'fixed_function_state.c', 'fog.c', 'fragment_key.c', 'fragment_shader.c',
  'light.c', 'lighting_shader.c', 'material.c', 'shader_writer.c', 'texgen.c', 'texture_env.c',
  'vertex_key.c', 'vertex_shader.c')
