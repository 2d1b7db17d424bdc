test('assembler', executable('test_assembler', 'test_assembler.c',
                             dependencies: [arb_dep, failing_allocator_dep]),
     suite: 'arb')
