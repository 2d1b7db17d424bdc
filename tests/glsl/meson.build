glsl_test_deps = [glsl_dep, cmocka_dep, threads_dep]
glsl_harness = static_library('glsl_harness', 'harness.c', 'random_shader.c', 'samples.c',
                              dependencies: glsl_test_deps)

foreach name : ['compile', 'glsl4', 'link', 'link_rules', 'limits']
  test(name, executable('test_' + name, 'test_' + name + '.c', link_with: glsl_harness,
                        dependencies: glsl_test_deps), suite: 'glsl')
endforeach

leniencies = executable('test_leniencies', 'test_leniencies.c', link_with: glsl_harness,
                        dependencies: glsl_test_deps)
test('leniencies', leniencies, env: {'INDIUM_STRICT': '0'}, suite: 'glsl')
test('leniencies_refused', leniencies, env: {'INDIUM_STRICT': '1'}, suite: 'glsl')

test('no_memory', executable('test_no_memory', 'test_no_memory.c', link_with: glsl_harness,
                             dependencies: [glsl_test_deps, allocator_dep]), suite: 'glsl')

foreach name : ['execute', 'random']
  test(name, executable('test_' + name, 'test_' + name + '.c', link_with: glsl_harness,
                        dependencies: gl_test_dep), env: test_env, suite: 'glsl')
endforeach

executable('time_compiler', 'time_compiler.c', link_with: glsl_harness,
           dependencies: glsl_test_deps)
