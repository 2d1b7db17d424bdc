format_dep = declare_dependency(include_directories: '.', dependencies: util_dep)
