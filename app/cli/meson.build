cli_lib = static_library(
  'cli',
  'cli.c',
  'command.c',
  'events-command.c',
  'export-command.c',
  'import-command.c',
  'info-command.c',
  'list-command.c',
  'marker-input.c',
  'progress.c',
  'record-command.c',
  'recover-command.c',
  'register-reference.c',
  'registers-command.c',
  'result.c',
  'script-command.c',
  'settings-commands.c',
  'state-command.c',
  dependencies: [core_dep, json_glib],
)

cli_dep = declare_dependency(link_with: cli_lib, include_directories: '.')
