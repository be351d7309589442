project('lpsolve-example')

python = import('python').find_installation(pure: true)
install_subdir('lpsolve_example', install_dir: python.get_install_dir())
