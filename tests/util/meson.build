foreach name, link_args : {'util': [], 'pool': [], 'cpus': '-Wl,--wrap=sched_getaffinity'}
  test(name, executable('test_' + name, 'test_@0@.c'.format(name), link_args: link_args,
                        dependencies: [util_dep, cmocka_dep, process_dep]),
       env: {'INDIUM_THREADS': '4'}, suite: 'util')
endforeach
