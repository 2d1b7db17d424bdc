st_sources += files(
  'client_image.c', 'convert.c', 'layout.c', 'pixel_maps.c', 'pixel_state.c', 'transfer.c')
