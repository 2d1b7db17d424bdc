robustness_args = [
  '-DHAVE_PLUGIN=@0@'.format(have['llvm'].to_int()),
  '-DPRIVATE_LLVM=@0@'.format(llvm_is_private.to_int()),
  '-DCORE_FILE="@0@"'.format(core_lib.full_path()),
  '-DEGL_VENDOR_FILE="@0@"'.format(egl_uninstalled_json),
]
child_dep = declare_dependency(
  link_with: static_library('child', 'child.c', dependencies: cmocka_dep),
  dependencies: [cmocka_dep, process_dep, util_dep])
scenes_dep = declare_dependency(
  link_with: static_library('scenes', 'scenes.c', dependencies: [gl_test_dep, util_dep]),
  dependencies: [gl_test_dep, child_dep])

robustness_tests = {
  'cycles': [scenes_dep, allocator_dep],
  'limits': scenes_dep,
  'loops': scenes_dep,
  'memory': [scenes_dep, allocator_dep],
  'numbers': scenes_dep,
  'races': gl_test_dep,
  'threads': scenes_dep,
}
if have['llvm']
  robustness_args += '-DPLUGIN_FILE="@0@"'.format(llvm_plugin.full_path())
  robustness_tests += {'no_llvm': [scenes_dep, allocator_dep]}
endif
if have['osmesa']
  robustness_args += '-DOSMESA_FILE="@0@"'.format(osmesa_lib.full_path())
  robustness_tests += {
    'endings': [child_dep, dl_dep, osmesa_dep.partial_dependency(includes: true)]}
endif

foreach name, dependencies : robustness_tests
  test(name, executable('test_' + name, 'test_@0@.c'.format(name), c_args: robustness_args,
                        dependencies: dependencies),
       env: test_env, suite: 'robustness', timeout: 120)
endforeach
