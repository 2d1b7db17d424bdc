foreach name : ['plain', 'compressed']
  program = executable('test_' + name, 'test_@0@.c'.format(name),
                       dependencies: [cmocka_dep, format_dep])
  foreach isa : name == 'plain' ? isa_flags.keys() : ['baseline']
    test(name + ' ' + isa, program, suite: 'format', env: {'INDIUM_ISA': isa})
  endforeach
endforeach
