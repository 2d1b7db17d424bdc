st_sources += files('call.c', 'list.c', 'recorders.c', 'uniform_recorders.c')
