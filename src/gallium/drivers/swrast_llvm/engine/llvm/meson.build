llvm_plugin = []
llvm_is_private = false
if not have['llvm']
  subdir_done()
endif

llvm_libdir = run_command(llvm_config, '--libdir', check: true).stdout().strip()
plugin_c_args = ['-isystem', llvm_include]
plugin_link_args = ['-L' + llvm_libdir, '-Wl,--build-id', '-Wl,--gc-sections',
                    '-Wl,--version-script=' + meson.current_source_dir() / 'plugin.map']

# A private copy of the parts that we use loads many times faster than the whole shared library,
# takes less memory, and can be kept from ending the process (see containment.c).
llvm_target = host_machine.cpu_family() == 'x86_64' ? 'x86codegen' : 'aarch64codegen'
llvm_static = run_command(llvm_config, '--link-static', '--libs', 'passes', llvm_target,
                          check: false)
llvm_is_private = get_option('static-llvm').require(
  llvm_static.returncode() == 0,
  error_message: 'LLVM\'s static libraries are missing (Debian: llvm-@0@-dev)'.format(llvm_major)
).require(
  cc.has_link_argument('-l:libstdc++.a'),
  error_message: 'libstdc++.a is missing (Debian: libstdc++-12-dev)').allowed()
part_states += {'llvm': llvm_config.version() + (llvm_is_private ? ', static' : ', shared')}
if llvm_is_private
  plugin_c_args += '-DPRIVATE_LLVM'
  plugin_link_args += llvm_static.stdout().split() + '-static-libgcc'
  # llvm-config names more libraries than these parts need, and than its package installs.
  foreach library : ['-lz', '-l:libzstd.so.1', '-ltinfo', '-l:libstdc++.a']
    plugin_link_args += cc.get_supported_link_arguments(library)
  endforeach
  foreach symbol : ['__cxa_atexit', 'abort', '_ZN4llvm22report_bad_alloc_errorEPKcb']
    plugin_link_args += '-Wl,--wrap=' + symbol
  endforeach
  plugin_link_args += cc.first_supported_link_argument('-fuse-ld=lld', '-fuse-ld=gold')
else
  plugin_link_args += run_command(llvm_config, '--link-shared', '--libs',
    check: true).stdout().split()
  plugin_link_args += '-Wl,-rpath,' + llvm_libdir
endif

llvm_plugin = shared_library(plugin_name,
  files('containment.c', 'emit_access.c', 'emit_alu.c', 'emit_calls.c',
        'emit_functions.c', 'emit_half.c',
        'emit_kernel.c', 'emit_memory.c', 'emit_stages.c',
        'emit_values.c', 'emit_variables.c', 'link.c', 'plugin.c', 'stages.c', '../plan.c'),
  c_args: plugin_c_args, link_args: plugin_link_args, link_depends: 'plugin.map',
  dependencies: [ir_dep, engine_headers], install: true,
  install_dir: get_option('libdir') / 'indium')
