foreach name : ['clear', 'drawable', 'objects', 'blit', 'transfer', 'draw_pixels', 'color_index']
  test(name, executable('test_' + name, 'test_@0@.c'.format(name), dependencies: gl_test_dep),
       env: test_env, suite: 'framebuffer')
endforeach
