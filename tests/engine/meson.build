engine_test_deps = [cmocka_dep, engine_dep, process_dep, declare_dependency(
  compile_args: '-DHAVE_PLUGIN=@0@'.format(have['llvm'].to_int()))]
engine_harness = static_library('engine_harness', 'harness.c', dependencies: engine_test_deps)

# Each test, and whether it is run once for each ISA.
engine_tests = {'alu': true, 'memory': true, 'random': true, 'disk_cache': false}
if have['llvm']
  engine_tests += {'tiers': false}
endif

foreach name, each_isa : engine_tests
  program = executable('test_' + name, 'test_@0@.c'.format(name), link_with: engine_harness,
                       dependencies: engine_test_deps)
  foreach isa : each_isa ? isa_flags.keys() : ['baseline']
    test(each_isa ? name + ' ' + isa : name, program, suite: 'engine', env: {'INDIUM_ISA': isa},
         depends: llvm_plugin, timeout: 120)
  endforeach
endforeach

program = executable('test_phases', 'test_phases.c',
                     dependencies: [engine_dep, ir_reference_dep, failing_allocator_dep])
test('phases', program, suite: 'engine', env: {'INDIUM_ENGINE': 'interp'}, timeout: 120)
