st_sources += files('barrier.c', 'bindings.c', 'image_unit.c')
