compare_dir = private_libdir / 'compare'
install_data(
  'blame.py', 'command_line.py', 'console.py', 'folders.py', 'images.py', 'replay.py',
  'reports.py', 'results.py', 'trace_file.py', 'traces.py', 'report.css', 'report.html',
  'report.js', install_dir: compare_dir)
install_man('indium-compare.1')

# The first Python on PATH may be a private one without NumPy and Pillow.
has_modules = run_command(python, '-c', 'import numpy, PIL', check: false).returncode() == 0
compare_python = has_modules ? python.full_path() : '/usr/bin/python3'

compare_launcher = files('indium-compare.in')
compare_settings = {
  'PYTHON': compare_python,
  'INSTALLED': libdir_from_bindir / 'compare',
  'SOURCE': run_command(python, '-c', 'import os, sys; print(os.path.relpath(*sys.argv[1:]))',
                        meson.current_source_dir(), meson.project_build_root(),
                        check: true).stdout().strip(),
}
