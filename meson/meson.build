# Finds what the build depends on, and decides which optional parts are built. The rest of the build
# reads have[OPTION] and libs[PKG-CONFIG NAME]. Whatever is missing is named, with its package.
fs = import('fs')

m_dep = cc.find_library('m')
dl_dep = dependency('dl')
threads_dep = dependency('threads')
zlib_dep = dependency('zlib', required: false)
gl_xml = get_option('gl-xml')

foreach need, is_there : {
  'zlib (Debian: zlib1g-dev)': zlib_dep.found(),
  'libglvnd\'s OpenGL headers (Debian: libgl-dev)': cc.has_header('GL/glext.h'),
  gl_xml + ' (Debian: khronos-api); -Dgl-xml=FILE names another copy': fs.is_file(gl_xml),
}
  if not is_there
    error('Indium needs', need)
  endif
endforeach

# pkg-config name: [version, Debian package]
packages = {
  'cmocka': ['>= 1.1', 'libcmocka-dev'],
  # Mesa 23 changed the interface, and refuses drivers from other builds.
  'dri': ['< 23', 'mesa-common-dev'],
  'egl': ['>= 1.5', 'libegl-dev'],
  'gbm': ['>= 21.3', 'libgbm-dev'],
  'gl': ['>= 1.2', 'libgl-dev'],
  'glproto': ['>= 1.4', 'x11proto-dev'],
  'glx': ['>= 1.4', 'libglx-dev'],
  'libdrm': ['>= 2.4', 'libdrm-dev'],
  'libglvnd': ['>= 1.3', 'libglvnd-dev'],
  'wayland-client': ['>= 1.20', 'libwayland-dev'],
  'wayland-egl-backend': ['>= 3', 'libwayland-egl-backend-dev'],
  'x11': ['>= 1.6', 'libx11-dev'],
  'x11-xcb': ['>= 1.6', 'libx11-xcb-dev'],
  'xcb': ['>= 1.14', 'libxcb1-dev'],
  'xcb-randr': ['>= 1.14', 'libxcb-randr0-dev'],
  'xcb-shm': ['>= 1.14', 'libxcb-shm0-dev'],
}

# option: [the options above it that it needs, its packages]
parts = {
  'x11': [[], ['x11', 'x11-xcb', 'xcb', 'xcb-randr', 'xcb-shm']],
  'glx': [['x11'], ['glx', 'glproto', 'libglvnd']],
  'egl': [[], ['egl', 'libglvnd']],
  'wayland': [['egl'], ['wayland-client', 'wayland-egl-backend']],
  'kms': [[], ['libdrm', 'gbm']],
  'dri': [[], ['dri']],
  'osmesa': [[], []],
  'tests': [['egl'], ['cmocka', 'gl']],
  'llvm': [[], []],
}

# Meson's own LLVM dependency needs a C++ compiler, which nothing here does.
llvm_config_names = ['llvm-config-' + get_option('llvm-version')]
foreach major : range(15, 31)
  llvm_config_names += 'llvm-config-@0@'.format(major)
endforeach
llvm_config = find_program(llvm_config_names + ['llvm-config'], version: '>= 15',
                           required: get_option('llvm').disabled() ? get_option('llvm') : false)
llvm_major = get_option('llvm-version')
llvm_is_usable = false
if llvm_config.found()
  llvm_major = llvm_config.version().split('.')[0]
  llvm_include = run_command(llvm_config, '--includedir', check: true).stdout().strip()
  llvm_host = run_command(llvm_config, '--host-target', check: true).stdout()
  llvm_is_usable = (llvm_host.startswith(host_machine.cpu_family()) and
                    fs.is_file(llvm_include / 'llvm-c/Core.h'))
endif

have = {}
libs = {}
part_states = {}
foreach part, needs : parts
  if get_option(part).disabled()
    have += {part: false}
    part_states += {part: 'disabled'}
    continue
  endif
  missing = []
  foreach other : needs[0]
    missing += have[other] ? [] : 'the @0@ option'.format(other)
  endforeach
  foreach name : needs[1]
    libs += {name: dependency(name, version: packages[name][0], method: 'pkg-config',
                              required: false)}
    if not libs[name].found()
      missing += '@0@ @1@ (Debian: @2@)'.format(name, packages[name][0], packages[name][1])
    endif
  endforeach
  if part == 'llvm' and not llvm_is_usable
    missing += 'LLVM >= 15 for @0@ (Debian: llvm-@1@-dev)'.format(host_machine.cpu_family(),
                                                                 llvm_major)
  endif
  have += {part: missing == []}
  part_states += {part: have[part] ? 'yes' : 'no: needs ' + ', '.join(missing)}
  if get_option(part).enabled() and not have[part]
    error('-D@0@=enabled needs @1@. Supply that, or pass -D@0@=disabled.'.format(
      part, ', '.join(missing)))
  endif
endforeach
