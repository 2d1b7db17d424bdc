test('assembler', executable('test_assembler', 'test_assembler.c',
                             dependencies: [arb_dep, cmocka_dep]), suite: 'arb')
