foreach name : ['buffers', 'capture', 'coverage', 'draws', 'immediate', 'lighting', 'outputs',
                'programs', 'rasterization', 'sources', 'streaming', 'texturing']
  test('vertex ' + name, executable('test_' + name, name + '.c', dependencies: [gl_test_dep, m_dep]),
       env: test_env, suite: 'vertex')
endforeach

# Geometry invocations and streams work whether or not the rest of their extension is reported.
stages_env = test_env
stages_env.set('MESA_EXTENSION_OVERRIDE', 'GL_ARB_gpu_shader5')
foreach name : ['streams', 'tessellation', 'viewports']
  test('vertex ' + name, executable('test_' + name, name + '.c', dependencies: gl_test_dep),
       env: stages_env, suite: 'vertex')
endforeach
