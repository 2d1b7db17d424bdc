arb_lib = static_library('arb',
  files('arb_assemble.c', 'arb_instructions.c', 'arb_interface.c', 'arb_lexer.c', 'arb_operands.c',
        'arb_parameters.c'),
  dependencies: [shader_abi_dep, ir_dep], pic: true)
arb_dep = declare_dependency(link_with: arb_lib, include_directories: '.',
                             dependencies: [shader_abi_dep, ir_dep])
