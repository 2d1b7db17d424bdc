st_sources += files('draw_state.c')
