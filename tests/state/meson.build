foreach name : ['attrib', 'clip_cull', 'debug', 'dispatch', 'get', 'list', 'matrix', 'query',
                'sharing']
  test(name, executable('test_' + name, 'test_' + name + '.c',
                        dependencies: [gl_test_dep, m_dep, threads_dep]),
       env: test_env, suite: 'state')
endforeach

test('offered functions exist', python, suite: 'state',
     args: ['-B', files('../../src/mapi/generator/generate.py'), 'check', mapi_inputs,
            st_entry_list])
test('features page is current', find_program('diff'), suite: 'state',
     args: [files('../../docs/features.md'), mapi_generated[4]])
