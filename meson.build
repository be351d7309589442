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
  'driver/lpsolve55',
  'driver/lp_maker',
  'driver/lp_solve',
]

# Fused multiply-add would make results differ between processors.
cpp_args = compiler.get_supported_arguments('-ffp-contract=off', '-fno-math-errno')
# Dropped assertions leave variables behind. GCC is quicker if it collects its garbage late.
cpp_args += compiler.get_supported_arguments('-Wno-unused-variable', '--param=ggc-min-heapsize=500000')
cpp_args += ['-DCYTHON_CLINE_IN_TRACEBACK=0']
link_args = []
directives = [
  'wraparound=False',
  'cdivision=True',
  'infer_types=True',
  'auto_pickle=False',
  'binding=False',
  'embedsignature=True',
  'embedsignature.format=clinic', # the form that help() and inspect.signature() read
]
if get_option('checked')
  directives += ['boundscheck=True', 'initializedcheck=True', 'nonecheck=True']
  cpp_args += ['-D_GLIBCXX_ASSERTIONS', '-fsanitize=address', '-fno-omit-frame-pointer']
  link_args += ['-fsanitize=address']
else
  directives += ['boundscheck=False', 'initializedcheck=False', 'emit_code_comments=False']
  cpp_args += ['-DCYTHON_WITHOUT_ASSERTIONS']
  if compiler.get_id() == 'gcc'
    # Cython marks with this the code that sets a module up: a fifth of all code, and run once.
    cpp_args += ['-DCYTHON_SMALL_CODE=__attribute__((cold,optimize(0)))']
  endif
endif

# Cython's helpers for imports, arguments and errors are compiled once, into this module.
shared = 'lpsolve._cython_shared'
cython_args = ['-3', '--cplus', '--shared', shared, '-X', ','.join(directives)]
foreach package : packages
  cython_args += ['-I', meson.project_source_root() / fs.parent(package)]
  # The .py sources ship for type checkers, and the .pxd files for compiled plugins.
  install_subdir(package, install_dir: python.get_install_dir(), install_tag: 'python-runtime')
endforeach

listing = run_command(python, 'tools/list_compiled.py', packages, check: true)
sources = listing.stdout().split()

# Larger batches would save little more time, and leave processors idle.
batch_size = 20
translated = []
foreach first : range(0, sources.length(), batch_size)
  batch = []
  outputs = []
  foreach index : range(first, first + batch_size)
    if index < sources.length()
      batch += sources[index]
      outputs += fs.replace_suffix(sources[index], '.cpp').replace('/', '.')
    endif
  endforeach
  translation = custom_target(
    f'C++ from module @first@ on',
    input: batch,
    output: outputs,
    depfile: f'batch@first@.dep',
    command: [python, files('tools/translate.py'), cython_args]
    + ['--sources', '@INPUT@', '--outputs', '@OUTPUT@', '--depfile', '@DEPFILE@'],
  )
  translated += translation.to_list()
endforeach

sources += 'core' / shared.replace('.', '/')
translated += custom_target(
  output: f'@shared@.cpp',
  command: [python, '-m', 'cython', 'generate-shared', '--cplus', '--module-name', shared, '@OUTPUT@'],
)

# A precompiled header serves only one target, so one target compiles all modules.
objects = static_library(
  'modules',
  translated,
  cpp_args: cpp_args,
  cpp_pch: 'tools/precompiled.hpp',
  dependencies: python.dependency().partial_dependency(compile_args: true, includes: true),
  gnu_symbol_visibility: 'inlineshidden',
  pic: true,
  build_by_default: false,
)

foreach index : range(sources.length())
  source = sources[index]
  folder = fs.parent(source)
  python.extension_module(
    fs.stem(source),
    objects: objects.extract_objects(translated[index]),
    link_args: link_args,
    link_language: 'cpp',
    build_subdir: 'compiled' / folder,
    install: true,
    subdir: fs.relative_to(folder, source.split('/')[0]),
  )
endforeach
