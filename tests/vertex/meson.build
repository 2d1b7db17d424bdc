foreach name : ['buffers', 'capture', 'coverage', 'draws', 'immediate', 'lighting', 'outputs',
                'programs', 'rasterization', 'sources', 'streaming', 'streams', 'tessellation',
                'texturing', 'viewports']
  test('vertex ' + name,
       executable('test_' + name, name + '.c', dependencies: [gl_test_dep, m_dep]),
       env: test_env, suite: 'vertex')
endforeach
