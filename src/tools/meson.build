libdir_from_bindir = run_command(
  python, '-c', 'import os, sys; print(os.path.relpath(*sys.argv[1:]))',
  get_option('prefix') / private_libdir, get_option('prefix') / get_option('bindir'),
  check: true).stdout().strip()

indium_run_sources = files('check.c', 'indium_run.c', 'launch.c', 'probe.c')
indium_run_args = ['-DLIBDIR_FROM_BINDIR="@0@"'.format(libdir_from_bindir),
                   '-DLLVM_DESCRIPTION="@0@"'.format(part_states['llvm'])]
foreach name : ['x11', 'wayland', 'kms', 'glx', 'egl', 'dri', 'osmesa', 'llvm']
  indium_run_args += '-DHAVE_@0@=@1@'.format(name.to_upper(), have[name].to_int())
endforeach
install_man('indium-run.1')

opengl_dep = dependency('opengl', required: false)
if have['egl'] and opengl_dep.found()
  executable('indium-demo', 'demo.c', 'demo_scene.c',
             dependencies: [libs['egl'], opengl_dep, util_dep])
endif

subdir('compare')
