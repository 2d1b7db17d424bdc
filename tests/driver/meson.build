rig_dep = declare_dependency(
  link_with: static_library('rig', 'rig.c', dependencies: [swrast_dep, cmocka_dep]),
  dependencies: [swrast_dep, cmocka_dep])

foreach name : ['clears', 'patches', 'raster', 'sampling']
  program = executable('test_' + name, 'test_@0@.c'.format(name), dependencies: rig_dep)
  foreach isa, flags : isa_flags
    test('driver @0@ @1@'.format(name, isa), program, timeout: 120,
         env: {'INDIUM_ISA': isa, 'INDIUM_CACHE': '0', 'INDIUM_THREADS': '3'})
  endforeach
endforeach

test('driver tessellator', executable('test_tessellator', 'test_tessellator.c',
  dependencies: rig_dep, include_directories: '../../src/gallium/drivers/swrast_llvm'))

test('driver discard gate', executable('test_discard_gate', 'test_discard_gate.c',
  dependencies: [rig_dep, engine_headers],
  include_directories: '../../src/gallium/drivers/swrast_llvm'))

test('driver costs', executable('test_costs', 'test_costs.c', dependencies: [rig_dep, engine_dep],
  include_directories: '../../src/gallium/drivers/swrast_llvm'), timeout: 120)

many_samplers = executable('test_many_samplers', 'test_many_samplers.c', dependencies: rig_dep)
foreach engine : ['interp', 'jit']
  test('driver many samplers ' + engine, many_samplers, depends: llvm_plugin, timeout: 120,
       env: {'INDIUM_ENGINE': engine, 'INDIUM_CACHE': '0'})
endforeach
