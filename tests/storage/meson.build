storage_env = {'INDIUM_CACHE': '0'}
storage_helpers = static_library('storage_helpers', 'helpers.c', dependencies: gl_test_dep)

# Each test, and whether it is also run compiled: on five threads, and with the narrowest vectors.
foreach name, varied : {'compute': true, 'draws': true, 'images': true, 'errors': false}
  program = executable('test_' + name, 'test_@0@.c'.format(name), link_with: storage_helpers,
                       dependencies: [gl_test_dep, util_headers])
  test(name, program, env: storage_env, suite: 'storage', timeout: 60)
  if varied
    test(name + ' compiled', program, suite: 'storage', timeout: 120, depends: llvm_plugin,
         env: storage_env + {'INDIUM_ENGINE': 'jit', 'INDIUM_THREADS': '5'})
    test(name + ' baseline', program, suite: 'storage', timeout: 120, depends: llvm_plugin,
         env: storage_env + {'INDIUM_ENGINE': 'jit', 'INDIUM_ISA': 'baseline'})
  endif
endforeach
