fuzz_call_table = custom_target(
  input: mapi_inputs, output: 'call_table.c', depend_files: mapi_generator_files,
  command: [python, '-B', files('describe_calls.py'), '@INPUT@', '@OUTPUT@'],
  env: {'PYTHONPATH': meson.project_source_root() / 'src/mapi/generator'})
fuzz_gl_deps = [core_dep, util_dep, mapi_dep.partial_dependency(includes: true, sources: true)]

# Checking the code that makes up arguments would only slow the fuzzers down.
fuzz_plain_args = ['-fno-sanitize=all'] + cc.get_supported_arguments(
  '-fno-sanitize-coverage=inline-8bit-counters,pc-table')
fuzz_gl_dep = declare_dependency(
  link_with: [
    static_library('fuzz_gl', 'arguments.c', 'scene.c', 'session.c', c_args: fuzz_plain_args,
                   dependencies: fuzz_gl_deps),
    static_library('call_table', fuzz_call_table, c_args: fuzz_plain_args,
                   dependencies: fuzz_gl_deps, override_options: ['optimization=0',
                     'debug=false'])],
  dependencies: [fuzz_gl_deps, mapi_exports_dep])
fuzz_samples_dep = declare_dependency(
  link_with: [glsl_harness, static_library('programs', 'programs.c', dependencies: glsl_test_deps)],
  include_directories: '../glsl', dependencies: [glsl_test_deps, fuzz_gl_dep])

# Each target: what it needs, and how many mutants its test runs.
fuzz_targets = {
  'arb': [fuzz_gl_dep, 20000],
  'cache_entry': [engine_dep, 5000],
  'calls': [[fuzz_gl_dep, allocator_dep, m_dep], 0],
  'glsl': [fuzz_samples_dep, 6000],
  'program_binary': [fuzz_samples_dep, 2000],
}
fuzz_driver = static_library('seeded', 'seeded.c', 'words.c', dependencies: util_dep)
foreach name, target : fuzz_targets
  program = executable('fuzz_' + name, 'fuzz_@0@.c'.format(name), link_whole: fuzz_driver,
                       dependencies: target[0])
  test(name, program, args: target[1].to_string(), suite: 'fuzz', timeout: 120,
       env: {'INDIUM_ENGINE': 'interp', 'MALLOC_PERTURB_': '165'})
  if cc.get_id() == 'clang' and get_option('b_sanitize').startswith('address')
    mutator = name in ['arb', 'glsl'] ? ['word_mutator.c', 'words.c'] : []
    executable('libfuzzer_' + name, mutator,
               objects: program.extract_all_objects(recursive: false),
               link_args: '-fsanitize=fuzzer', dependencies: target[0])
  endif
endforeach
