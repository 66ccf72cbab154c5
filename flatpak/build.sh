#!/bin/bash
# Builds the manifest, leaves a bundle in build-flatpak/, and installs that for the user. With
# --stand-in it needs no Flathub, and installs into build-flatpak/stand-in/ instead.
set -euo pipefail

cd "$(dirname "$(readlink -f "$0")")/.."

id=io.github.tofscope.Tofscope
manifest=flatpak/$id.yaml
work=$PWD/build-flatpak
with_bus=()
flathub=https://dl.flathub.org/repo/flathub.flatpakrepo

read_key() {
    sed -n "s/^ *$1: \"\?\([^\"]*\)\"\?$/\1/p" "$manifest"
}

runtime=$(read_key runtime) sdk=$(read_key sdk) version=$(read_key runtime-version)

has_runtimes() {
    flatpak info "$runtime//$version" >/dev/null 2>&1 && flatpak info "$sdk//$version" >/dev/null 2>&1
}

install_runtimes() {
    flatpak --user remote-add --if-not-exists flathub "$flathub" &&
        flatpak --user install -y flathub "$runtime//$version" "$sdk//$version" && return
    echo "Flathub did not give $runtime $version. To try the manifest without it, on Debian:" >&2
    echo "  ./run flatpak --stand-in" >&2
    return 1
}

# Debian keeps the same archives. Each goes where flatpak-builder looks for its checksum.
fetch_sources_from_debian() {
    local url checksum archive

    scripts/debian-files.sh sources "$work/debian" libusb-1.0 libyaml >/dev/null
    while read -r url checksum; do
        archive=$(sha256sum "$work"/debian/*.orig.* | sed -n "s/^$checksum  //p")
        [ -z "$archive" ] || install -D -m 644 "$archive" "$work/state/downloads/$checksum/${url##*/}"
    done < <(paste <(read_key url) <(read_key sha256))
}

run_builder() {
    flatpak-builder --user --disable-rofiles-fuse --force-clean --state-dir="$work/state" "$@" \
        "$work/app" "$manifest"
}

mkdir -p "$work"
case $* in
--stand-in)
    export FLATPAK_USER_DIR=$work/stand-in/installation
    flatpak info --user "$sdk//$version" >/dev/null 2>&1 ||
        flatpak/stand-in.sh "$work/stand-in" "$runtime" "$sdk" "$version"
    fetch_sources_from_debian
    # Flatpak installs nothing for a user without a system bus, and a container has none.
    # shellcheck disable=SC2016
    [ -S /run/dbus/system_bus_socket ] ||
        with_bus=(dbus-run-session sh -c 'DBUS_SYSTEM_BUS_ADDRESS=$DBUS_SESSION_BUS_ADDRESS "$@"' -)
    ;;
'')
    has_runtimes || install_runtimes
    run_builder --download-only || fetch_sources_from_debian
    ;;
*)
    echo "./run flatpak takes --stand-in, or nothing." >&2
    exit 2
    ;;
esac

# Before 1.4, flatpak-builder makes the catalogue entry with a tool that runtimes no longer have.
if [[ $(flatpak-builder --version) == *[-\ ]1.[0-3].* ]]; then
    { cat "$manifest" && echo 'appstream-compose: false'; } >"$work/$id.yaml"
    manifest=$work/$id.yaml
fi

echo "Building; the log is $work/build.log" >&2
run_builder --repo="$work/repo" >"$work/build.log" 2>&1 || { tail -n 40 "$work/build.log" >&2 && false; }
flatpak build-bundle "$work/repo" "$work/$id.flatpak" "$id"
"${with_bus[@]}" flatpak --user install -y --noninteractive --no-deps --reinstall \
    --bundle "$work/$id.flatpak"
echo "Start it with: ${FLATPAK_USER_DIR:+FLATPAK_USER_DIR=$FLATPAK_USER_DIR }flatpak run $id"
