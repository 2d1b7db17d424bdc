arb_dep = declare_dependency(include_directories: '.', dependencies: shader_abi_dep)
