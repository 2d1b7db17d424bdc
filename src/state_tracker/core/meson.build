st_sources += files('debug.c', 'error.c', 'matrix.c', 'object.c', 'state_table.c', 'variants.c')
