st_sources += files('call.c', 'list.c', 'recorders.c')
