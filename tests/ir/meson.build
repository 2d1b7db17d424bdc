ir_test_deps = [ir_dep, cmocka_dep]
ir_reference = static_library('ir_reference', 'reference.c', dependencies: ir_test_deps)

foreach name : ['math', 'passes', 'random_kernels']
  program = executable('test_' + name, 'test_' + name + '.c',
                       link_with: ir_reference, dependencies: ir_test_deps)
  test(name, program, suite: 'ir')
endforeach
test('random_kernels_unoptimized', program, env: {'INDIUM_DEBUG': 'noopt'}, suite: 'ir')
