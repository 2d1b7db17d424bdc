foreach name : ['arb_programs', 'glsl_programs', 'out_of_range']
  test(name, executable('test_' + name, 'test_' + name + '.c',
                        dependencies: [gl_test_dep, util_dep]),
       env: test_env, suite: 'program')
endforeach

program_builder = static_library('program_builder', 'programs.c',
                                 dependencies: [gl_test_dep, util_dep])
program_test_env = {'INDIUM_CACHE': '0'}
foreach name : ['interfaces', 'link_leniencies', 'pipelines']
  program_test = executable('test_' + name, 'test_' + name + '.c', link_with: program_builder,
                            dependencies: [gl_test_dep, util_dep])
  test(name, program_test, env: program_test_env, suite: 'program')
  if name == 'link_leniencies'
    test('link_strictly', program_test, env: program_test_env + {'INDIUM_STRICT': '1'},
         suite: 'program')
  endif
endforeach
