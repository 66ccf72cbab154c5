# What is installed beside the programs. Register maps, profiles and plans are built into them.

datadir = get_option('datadir')

install_subdir('bridges', install_dir: datadir / 'tofscope', exclude_files: 'bridges.gresource.xml')
install_data('../LICENSE', install_dir: datadir / 'licenses/tofscope')
install_data('completion/tofscope-cli', install_dir: datadir / 'bash-completion/completions')
install_man('man/tofscope-cli.1')

# udev reads lib/ under /usr and /usr/local, whatever the system calls its library folder.
install_data('udev/70-tofscope.rules', install_dir: 'lib/udev/rules.d')

if get_option('window')
  foreach ending, folder : {
    '.desktop': 'applications',
    '.metainfo.xml': 'metainfo',
    '.svg': 'icons/hicolor/scalable/apps',
    '.xml': 'mime/packages',
  }
    install_data('desktop/io.github.tofscope.Tofscope' + ending, install_dir: datadir / folder)
  endforeach
  install_symlink(
    'tofscope',
    pointing_to: 'tofscope-cli',
    install_dir: datadir / 'bash-completion/completions',
  )
  install_man('man/tofscope.1')
  meson.add_install_script('../scripts/update-desktop-caches.sh', datadir)
endif
