foreach name : ['clear', 'drawable', 'objects', 'blit', 'transfer', 'draw_pixels', 'color_index',
                'fragments']
  test(name, executable('test_' + name, 'test_@0@.c'.format(name), dependencies: gl_test_dep),
       env: test_env, suite: 'framebuffer')
endforeach

es_rules = executable('test_es_rules', 'test_es_rules.c', dependencies: gl_test_dep)
test('es_rules', es_rules, env: test_env, suite: 'framebuffer')
test('es_rules strictly', find_program('env'), args: ['INDIUM_STRICT=1', es_rules], env: test_env,
     suite: 'framebuffer')
