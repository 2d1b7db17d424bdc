st_sources += files('query.c', 'sync.c', 'targets.c')
