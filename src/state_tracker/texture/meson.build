st_sources += files('texture_state.c')
