project(
  'lpsolve',
  'cpp',
  meson_version: '>=1.10',
  default_options: ['buildtype=release', 'cpp_std=c++17', 'b_ndebug=if-release'],
)

fs = import('fs')
python = import('python').find_installation(pure: false)
compiler = meson.get_compiler('cpp')

packages = [
  'core/lpsolve',
  'plugins/lpsolve_plugins',
  'xli_cplex_lp/lpsolve_xli_cplex_lp',
  'bfp_lusol/lpsolve_bfp_lusol',
  'bfp_dense/lpsolve_bfp_dense',
]

# Fused multiply-add would make results differ between processors.
cpp_args = compiler.get_supported_arguments('-ffp-contract=off', '-fno-math-errno')
cpp_args += ['-DCYTHON_CLINE_IN_TRACEBACK=0']
link_args = []
directives = [
  'wraparound=False',
  'cdivision=True',
  'infer_types=True',
  'auto_pickle=False',
  'binding=False',
]
if get_option('checked')
  directives += ['boundscheck=True', 'initializedcheck=True', 'nonecheck=True']
  cpp_args += ['-D_GLIBCXX_ASSERTIONS', '-fsanitize=address', '-fno-omit-frame-pointer']
  link_args += ['-fsanitize=address']
else
  directives += ['boundscheck=False', 'initializedcheck=False']
endif

cython_args = ['-3', '--cplus', '-M', '-X', ','.join(directives)]
foreach package : packages
  cython_args += ['-I', '@SOURCE_DIR@' / fs.parent(package)]
  # The .py sources ship for type checkers, and the .pxd files for compiled plugins.
  install_subdir(package, install_dir: python.get_install_dir(), install_tag: 'python-runtime')
endforeach

# Meson takes only .pyx files as Cython input, so .py files go through a generator.
cythonize = generator(
  find_program('cython'),
  arguments: cython_args + ['@INPUT@', '-o', '@OUTPUT@'],
  output: '@BASENAME@.cpp',
  depfile: '@BASENAME@.cpp.dep',
)

compiled = run_command(python, 'tools/list_compiled.py', packages, check: true)
foreach source : compiled.stdout().split()
  folder = fs.parent(source)
  python.extension_module(
    fs.stem(source),
    cythonize.process(source),
    cpp_args: cpp_args,
    link_args: link_args,
    build_subdir: 'compiled' / folder,
    install: true,
    subdir: fs.relative_to(folder, source.split('/')[0]),
  )
endforeach
