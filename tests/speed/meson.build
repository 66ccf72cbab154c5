# ./run bench runs bench.py, which looks for these in the build folder.
shared_module('bench-kernels', 'kernels.c', name_prefix: '', dependencies: devices_dep)
executable('bench-live', 'live.c', 'large-allocations.c', dependencies: [core_dep, json_glib],
           build_by_default: get_option('b_sanitize') == 'none')
executable('bench-seek', 'seek.c', dependencies: core_dep)
