install_test_parts = llvm_is_private ? ['static-llvm'] : []
foreach part, is_built : have
  install_test_parts += is_built ? part : []
endforeach

foreach name : ['run', 'check', 'installation']
  test(name, python, args: ['-B', files('test_@0@.py'.format(name))], suite: 'install', timeout: 60,
       env: {'BUILD': meson.project_build_root(), 'PARTS': ' '.join(install_test_parts),
             'INDIUM_CACHE': '0'})
endforeach
