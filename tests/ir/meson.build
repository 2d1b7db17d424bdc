wrapped = []
foreach function : ['malloc', 'calloc', 'reallocarray', 'posix_memalign', 'free']
  wrapped += '-Wl,--wrap=' + function
endforeach
failing_allocator_dep = declare_dependency(
  link_whole: static_library('failing_allocator', 'failing_allocator.c', dependencies: cmocka_dep),
  link_args: wrapped, include_directories: '.', dependencies: cmocka_dep)

ir_test_deps = [ir_dep, failing_allocator_dep]
ir_reference = static_library('ir_reference', 'reference.c', 'random_kernel.c',
                              dependencies: [ir_dep, cmocka_dep])
ir_reference_dep = declare_dependency(link_with: ir_reference, include_directories: '.')

foreach name : ['math', 'passes', 'random_kernels']
  program = executable('test_' + name, 'test_' + name + '.c',
                       link_with: ir_reference, dependencies: ir_test_deps)
  test(name, program, suite: 'ir')
endforeach
test('random_kernels_unoptimized', program, env: {'INDIUM_DEBUG': 'noopt'}, suite: 'ir')
