st_sources += files('draw_pixels.c', 'paint_shader.c', 'painter.c', 'read_pixels.c')
