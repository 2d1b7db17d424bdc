st_sources += files('vertex_state.c')
