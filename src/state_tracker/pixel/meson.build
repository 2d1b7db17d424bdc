st_sources += files('pixel_state.c')
