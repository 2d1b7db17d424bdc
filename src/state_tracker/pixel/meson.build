st_sources += files(
  'client_image.c', 'convert.c', 'draw_pixels.c', 'layout.c', 'paint_shader.c', 'painter.c',
  'pixel_maps.c', 'pixel_state.c', 'read_pixels.c', 'transfer.c')
