st_sources += files('program_state.c')
