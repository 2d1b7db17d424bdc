st_sources += files(
  'arb_objects.c', 'arb_parameters.c', 'current.c', 'executable.c', 'interface_query.c',
  'objects.c', 'offers.c', 'older_query.c', 'pipeline.c', 'program.c', 'program_binary.c',
  'program_draw.c', 'program_query.c', 'program_state.c', 'resource.c', 'shader.c', 'subroutine.c',
  'uniform.c', 'uniform_get.c', 'validate.c')
