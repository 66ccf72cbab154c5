#!/bin/bash
# Builds the fuzz targets in FOLDER with ASan and UBSan, and runs each from its seeds and kept inputs.
# TARGETS chooses among them. What they learn and find is left in FOLDER/corpus and FOLDER/found.
#
#     [TARGETS="mcap yaml"] fuzz.sh FOLDER -max_total_time=300
set -euo pipefail

root=$(dirname "$(readlink -f "$0")")/..
folder=$(realpath -m "$1")
shift

all=$(basename -s .c "$root"/tests/fuzz/fuzz-*.c)
read -r -d '' -a targets <<<"${TARGETS-${all//fuzz-/}}" || true

if [ ! -f "$folder/build.ninja" ]; then
    CC=clang meson setup "$folder" "$root" -Dfuzz=true -Dwindow=false -Db_lundef=false \
        -Db_sanitize=address,undefined -Doptimization=1 \
        -Dc_args='-g1 -fno-sanitize-recover=all -w' >/dev/null
fi
ninja -C "$folder" --quiet tests/fuzz/seeds "${targets[@]/#/tests/fuzz/fuzz-}"

# A chunk may claim 256 MiB, and GLib rounds that up.
fuzz() {
    local name=${*: -1} inputs

    mkdir -p "$folder/corpus/$name" "$folder/found"
    inputs=("$folder/corpus/$name" "$folder/tests/fuzz/seeds/$name")
    [ ! -d "$root/tests/fuzz/kept/$name" ] || inputs+=("$root/tests/fuzz/kept/$name")
    if G_SLICE=always-malloc UBSAN_OPTIONS=print_stacktrace=1 "$folder/tests/fuzz/fuzz-$name" \
        -timeout=120 -malloc_limit_mb=520 -rss_limit_mb=4096 \
        -artifact_prefix="$folder/found/$name-" "${@:1:$#-1}" "${inputs[@]}" 2>"$folder/$name.log"; then
        echo "$name: $(grep DONE "$folder/$name.log")"
    else
        echo "$name failed:"
        tail -n 60 "$folder/$name.log"
        return 1
    fi
}

export -f fuzz
export root folder
printf '%s\n' "${targets[@]}" | xargs -n 1 -P "$(nproc)" bash -c 'fuzz "$@"' - "$@"
