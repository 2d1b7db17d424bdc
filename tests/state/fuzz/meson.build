fuzz_call_table = custom_target(
  input: mapi_inputs, output: 'call_table.c', depend_files: mapi_generator_files,
  command: [python, '-B', files('describe_calls.py'), '@INPUT@', '@OUTPUT@'],
  env: {'PYTHONPATH': meson.project_source_root() / 'src/mapi/generator'})
fuzz_deps = [core_dep, util_dep, mapi_dep.partial_dependency(includes: true, sources: true)]
fuzz_call_table_lib = static_library('call_table', fuzz_call_table, dependencies: fuzz_deps,
                                     override_options: ['optimization=0', 'debug=false'])

fuzz_calls = executable(
  'fuzz_calls', 'allocator.c', 'arguments.c', 'fuzz_calls.c', 'scene.c',
  c_args: get_option('b_sanitize') == 'none' ? [] : ['-DSANITIZED'],
  link_with: fuzz_call_table_lib, dependencies: [fuzz_deps, mapi_exports_dep])
test('sequences of calls', fuzz_calls, args: ['1', '60'], suite: 'state',
     env: {'INDIUM_ENGINE': 'interp', 'MALLOC_PERTURB_': '165'})
