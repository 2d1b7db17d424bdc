# What the script `run` needs. Its tests are too slow, and need too much, to be part of Meson's.
if not have['glx']
  subdir_done()
endif

compare_helpers = [
  executable('traced_program', 'traced_program.c', dependencies: [libs['gl'], libs['x11'], m_dep],
             build_by_default: false)]
foreach name, macro : {'clip_fault': 'IGNORES_CLIP_PLANE', 'cull_fault': 'FLIPS_CULL_FACE'}
  compare_helpers += shared_library(
    'GLX_' + name, 'faulty_driver.c', c_args: '-D' + macro, soversion: '0',
    dependencies: [libs['libglvnd'], dl_dep], build_by_default: false)
endforeach
alias_target('compare-helpers', compare_helpers)
