project('lpsolve-partial-pricing', 'cpp', default_options: ['buildtype=release', 'cpp_std=c++17'])

python = import('python').find_installation(pure: false)

# The folder that holds the package lpsolve, and so its .pxd files.
pxd_folder = run_command(
  python,
  '-c', 'import lpsolve, pathlib; print(pathlib.Path(lpsolve.__file__).parents[1])',
  check: true,
).stdout().strip()

# Meson takes only .pyx files as Cython input, so the .py file goes through a generator.
cythonize = generator(
  find_program('cython'),
  arguments: [
    '-3', '--cplus', '-I', pxd_folder, '-X', 'cdivision=True,infer_types=True,auto_pickle=False',
    '@INPUT@', '-o', '@OUTPUT@',
  ],
  output: '@BASENAME@.cpp',
)

package = 'lpsolve_partial_pricing'
python.install_sources(package / '__init__.py', subdir: package)
python.extension_module('rule', cythonize.process(package / 'rule.py'), subdir: package, install: true)
