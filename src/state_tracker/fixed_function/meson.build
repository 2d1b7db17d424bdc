st_sources += files('fixed_function_state.c')
