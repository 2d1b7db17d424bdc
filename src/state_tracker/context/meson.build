st_sources += files(
  'attrib.c', 'context.c', 'get.c', 'identity.c', 'label.c', 'modes.c', 'offer.c', 'reset.c')
