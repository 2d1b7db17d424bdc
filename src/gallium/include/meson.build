pipe_dep = declare_dependency(include_directories: '.', dependencies: [format_dep, ir_dep])
