project('indium', 'c', version: '0.1.0', license: 'MIT', meson_version: '>= 1.0',
        default_options: ['c_std=gnu11', 'optimization=2', 'debug=true', 'warning_level=2',
                          'b_ndebug=true', 'pkgconfig.relocatable=true'])

cc = meson.get_compiler('c')
python = find_program('python3')

# Contraction would make results depend on the CPU: FMA appears only where the code asks for it.
add_project_arguments(
  '-D_GNU_SOURCE', '-DINDIUM_VERSION="@0@"'.format(meson.project_version()),
  '-ffp-contract=off', '-fno-math-errno', '-fno-strict-aliasing', '-fvisibility=hidden',
  '-Wno-unused-parameter', '-Wno-missing-field-initializers', '-Wno-psabi',
  '-Wmissing-prototypes', '-Wshadow', '-Wvla', '-Werror=implicit-function-declaration',
  language: 'c')

# Hot C code is built once for each entry here, and util's SIMD_SELECT picks one at run time.
isa_flags = {'baseline': []}
if host_machine.cpu_family() == 'x86_64'
  avx2_flags = ['-mavx2', '-mfma', '-mf16c', '-mbmi', '-mbmi2', '-mlzcnt', '-mpopcnt']
  isa_flags += {
    'avx2': avx2_flags,
    'avx512': avx2_flags + ['-mavx512f', '-mavx512bw', '-mavx512dq', '-mavx512vl'],
  }
endif

subdir('meson')

# Bottom up. Each layer declares a dependency object that holds only its own headers and those of
# the layers below, so an include that points upwards does not compile.
subdir('src/util')
subdir('src/compiler/ir')
subdir('src/gallium/format')
subdir('src/gallium/include')
subdir('src/gallium/drivers/swrast_llvm')
subdir('src/gallium/winsys')
subdir('src/compiler/glsl')
subdir('src/compiler/arb')
subdir('src/mapi')
subdir('src/state_tracker')
subdir('src/frontend')
subdir('src/glx')
subdir('src/gbm')
subdir('src/egl')
subdir('src/dri')
subdir('src/osmesa')
subdir('src/tools')
# Here, so that they land at the top of the build folder.
indium_run = executable('indium-run', indium_run_sources, c_args: indium_run_args,
                        dependencies: [util_dep, dl_dep], install: true)
configure_file(input: compare_launcher, output: 'indium-compare', configuration: compare_settings,
               install_dir: get_option('bindir'))

import('pkgconfig').generate(
  name: 'Indium', filebase: 'indium', description: 'OpenGL on the CPU: where its drivers are',
  variables: {'driverdir': '${prefix}' / private_libdir,
              'egl_vendor_file': '${driverdir}/egl_indium.json'})

if have['tests']
  cmocka_dep = libs['cmocka']
  subdir('tests')
endif

summary(part_states, section: 'Parts')
