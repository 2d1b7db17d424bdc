glsl_test_deps = [glsl_dep, cmocka_dep, threads_dep]
glsl_harness = static_library('glsl_harness', 'harness.c', 'random_shader.c', 'samples.c',
                              dependencies: glsl_test_deps)

foreach name : ['compile', 'link', 'limits']
  test(name, executable('test_' + name, 'test_' + name + '.c', link_with: glsl_harness,
                        dependencies: glsl_test_deps), suite: 'glsl')
endforeach

test('robustness',
     executable('test_robustness', 'test_robustness.c', 'fuzz_glsl.c', link_with: glsl_harness,
                link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc',
                dependencies: glsl_test_deps), suite: 'glsl')

foreach name : ['execute', 'random']
  test(name, executable('test_' + name, 'test_' + name + '.c', link_with: glsl_harness,
                        dependencies: gl_test_dep), env: test_env, suite: 'glsl')
endforeach

executable('time_compiler', 'time_compiler.c', link_with: glsl_harness,
           dependencies: glsl_test_deps)
