foreach name : ['arb_programs', 'glsl_programs', 'out_of_range']
  test(name, executable('test_' + name, 'test_' + name + '.c',
                        dependencies: [gl_test_dep, util_dep]),
       env: test_env, suite: 'program')
endforeach
