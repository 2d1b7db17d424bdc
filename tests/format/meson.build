foreach name : ['plain', 'compressed']
  program = executable('test_' + name, 'test_@0@.c'.format(name),
                       dependencies: [cmocka_dep, format_dep])
  foreach isa : isa_flags.keys()
    test(name + ' ' + isa, program, suite: 'format', env: {'INDIUM_ISA': isa})
  endforeach
endforeach
