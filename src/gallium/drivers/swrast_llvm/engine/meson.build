engine_folder = 'src/gallium/drivers/swrast_llvm/engine'
plugin_name = 'indium-llvm'
engine_headers = declare_dependency(include_directories: '.')

subdir('llvm')

interp_objects = []
foreach isa, flags : isa_flags
  interp_objects += static_library('interp_' + isa, 'interp_ops.c', dependencies: ir_dep, pic: true,
                                   c_args: flags + ['-DSIMD_ISA=' + isa]).extract_all_objects(
                                     recursive: false)
endforeach

engine_deps = [ir_dep, dl_dep, zlib_dep]
engine_lib = static_library('engine',
  files('atomics.c', 'cache_entry.c', 'calls.c', 'code_memory.c',
        'compiler.c', 'disk_cache.c', 'engine.c',
        'exit_guard.c', 'interp_continuation.c', 'interp_decode.c', 'interp_run.c',
        'tiers.c', 'phases.c', 'plan.c', 'plugin_loader.c'),
  objects: interp_objects, dependencies: engine_deps, pic: true,
  c_args: ['-DSHARED_LLVM=@0@'.format((have['llvm'] and not llvm_is_private).to_int()),
           '-DPLUGIN_FILE="lib@0@.so"'.format(plugin_name),
           '-DPLUGIN_BUILD_FOLDER="@0@/llvm"'.format(engine_folder)])

# The compiler's thread is never joined, so dlclose must not unmap the library that holds it.
engine_dep = declare_dependency(link_with: engine_lib, link_args: '-Wl,-z,nodelete',
                                dependencies: engine_deps + engine_headers)
