st_sources += files(
  'accum.c', 'attach.c', 'attachment_query.c', 'blit.c', 'blit_draw.c', 'capture.c', 'clear.c',
  'drawable.c', 'framebuffer_object.c', 'framebuffer_parameter.c', 'framebuffer_state.c',
  'rect_drawer.c', 'renderbuffer.c', 'select_buffers.c', 'update.c')
