#!/bin/bash
# Builds tofscope-cli for aarch64 in FOLDER, and runs tests there under qemu-user.
#
#     aarch64.sh FOLDER [ARGUMENT OF meson test]...
set -euo pipefail

root=$(dirname "$(readlink -f "$0")")/..
folder=$(realpath -m "$1")
system=$folder/system
libraries=$system/usr/lib/aarch64-linux-gnu:$system/lib/aarch64-linux-gnu
shift

if [ ! -f "$folder/build.ninja" ]; then
    "$root/scripts/debian-files.sh" arm64 "$system" \
        libglib2.0-{0,dev} libjson-glib-{1.0-0,dev} libusb-1.0-0{,-dev} libyaml-{0-2,dev} \
        libzstd{1,-dev} liblz4-{1,dev} zlib1g{,-dev} libpng{16-16,-dev} \
        libblkid{1,-dev} libffi{8,-dev} libmount{1,-dev} libpcre2-{8-0,dev} libselinux1{,-dev} \
        libsepol-dev libudev1
    cat >"$folder/cross.ini" <<EOF
[binaries]
c = 'aarch64-linux-gnu-gcc'
ar = 'aarch64-linux-gnu-ar'
strip = 'aarch64-linux-gnu-strip'
pkgconfig = 'pkg-config'
exe_wrapper = ['qemu-aarch64', '-L', '/usr/aarch64-linux-gnu', '-E', 'LD_LIBRARY_PATH=$libraries']

[properties]
sys_root = '$system'
pkg_config_libdir = '$system/usr/lib/aarch64-linux-gnu/pkgconfig'

[built-in options]
c_link_args = ['-L$system/usr/lib/aarch64-linux-gnu', '-Wl,-rpath-link=$libraries']

[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
EOF
    meson setup "$folder" "$root" --cross-file "$folder/cross.ini" -Dwindow=false -Dwerror=true >/dev/null
fi

ninja -C "$folder" --quiet tofscope-cli
meson test -C "$folder" --print-errorlogs "$@"
