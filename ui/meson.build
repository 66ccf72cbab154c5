gtk_dep = declare_dependency(
  # Debian 12 is the floor: a newer call is a warning even where the library has it.
  compile_args: [
    '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
    '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
    '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
    '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  ],
  dependencies: [
    dependency('gtk4', version: '>= 4.8', include_type: 'system'),
    dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
  ],
)

ui_sources = files(
  'application.c',
  'bench-page.c',
  'dialog.c',
  'file-choice.c',
  'shortcuts.c',
  'sidebar.c',
  'toasts.c',
  'typing.c',
  'widget-utils.c',
  'window-memory.c',
  'window.c',
  'workbench.c',
)
ui_folders = ['measuring', 'recording', 'registers', 'sources', 'state', 'views']
foreach folder : ui_folders
  subdir(folder)
endforeach

ui_lib = static_library(
  'ui',
  ui_sources,
  gnome.compile_resources('ui-resources', 'ui.gresource.xml', c_name: 'tof_ui'),
  include_directories: ui_folders,
  c_args: '-DTOF_UI_PATH="/io/github/tofscope/Tofscope/ui/"',
  dependencies: [core_dep, gtk_dep, render_dep, json_glib],
)

# Whole, because nothing names the resources, which register themselves.
ui_dep = declare_dependency(
  link_whole: ui_lib,
  include_directories: ['.', ui_folders],
  dependencies: [core_dep, gtk_dep, render_dep],
)
