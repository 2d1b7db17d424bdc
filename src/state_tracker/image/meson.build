st_sources += files('copy_image.c', 'format_query.c', 'shared_image.c', 'tex_copy.c')
