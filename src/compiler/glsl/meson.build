shader_abi_dep = declare_dependency(include_directories: '../include', dependencies: ir_dep)

glsl_dep = declare_dependency(include_directories: '.', dependencies: shader_abi_dep)
