st_sources += files('framebuffer_state.c')
