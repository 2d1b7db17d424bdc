st_sources += files('arb_objects.c', 'arb_parameters.c', 'executable.c', 'objects.c', 'program.c',
                    'program_binary.c', 'program_draw.c', 'program_query.c', 'program_state.c',
                    'shader.c', 'uniform.c', 'uniform_query.c')
