util_deps = [m_dep, threads_dep, zlib_dep]
util_lib = static_library('util',
  files('u_arena.c', 'u_array.c', 'u_build_id.c', 'u_cpus.c', 'u_hash.c', 'u_map.c', 'u_math.c',
        'u_png.c', 'u_pool.c', 'u_settings.c', 'u_span_set.c', 'u_thread.c', 'u_zeroed.c'),
  dependencies: util_deps, pic: true)
util_dep = declare_dependency(link_with: util_lib, include_directories: '.',
                              dependencies: util_deps)
