foreach name : ['by_name', 'es31', 'images', 'lookups', 'sampling', 'sharing', 'views']
  test(name, executable('test_' + name, 'test_@0@.c'.format(name), dependencies: gl_test_dep),
       suite: 'texture', env: test_env)
endforeach
