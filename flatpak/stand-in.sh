#!/bin/bash
# Makes a runtime and an SDK out of this system's Debian packages, under the names of the real ones,
# and installs them in $FLATPAK_USER_DIR. They are for testing the manifest, never for a release.
#
#     stand-in.sh FOLDER RUNTIME SDK VERSION
set -euo pipefail

folder=$1 runtime=$2 sdk=$3 version=$4
: "${FLATPAK_USER_DIR:?must name an installation of its own}"

platform=(bash dash coreutils sed grep findutils libc-bin libadwaita-1-0 libjson-glib-1.0-0 libzstd1
    liblz4-1 libgl1 libegl1 libgles2 libegl-mesa0 libglx-mesa0 libgl1-mesa-dri adwaita-icon-theme
    librsvg2-common fonts-cantarell shared-mime-info)
tools=(gcc g++ libc6-dev make mawk diffutils autoconf automake libtool meson ninja-build pkgconf gettext
    libxml2-utils libadwaita-1-dev libjson-glib-dev libzstd-dev liblz4-dev)

# Without the manifest's own modules, so that the build must supply them.
list_packages() {
    apt-cache depends --recurse --installed --no-recommends --no-suggests --no-conflicts --no-breaks \
        --no-replaces --no-enhances "$@" | grep '^[a-z0-9]' | grep -v '^lib\(usb\|yaml\)-' | sort -u
}

# Relative to /usr. Triggers make the last three, which no package owns.
list_files() {
    { list_packages "$@" | xargs dpkg-query --listfiles 2>/dev/null || true; } |
        sed -n 's,^/\(usr/\)\?\(\(bin\|sbin\|lib\|lib64\|libexec\|include\|share\)/.*\),\2,p' |
        grep -v '^share/\(doc\|man\|locale\|info\)/' | sort -u
    (cd /usr && ls share/glib-2.0/schemas/gschemas.compiled share/mime/mime.cache \
        lib/*/gdk-pixbuf-2.0/*/loaders.cache)
}

# Debian reaches some programs through /etc/alternatives, which a sandbox lacks.
link_programs() {
    local name

    for name in "$@"; do
        ln -sf "$(realpath --relative-to=/usr/bin "$(PATH=/usr/bin:/usr/sbin command -v "$name")")" \
            "$folder/staging/usr/bin/$name"
    done
}

# Takes the name, then the packages.
export_runtime() {
    local name=$1 staging=$folder/staging
    shift

    rm -rf "$staging"
    mkdir -p "$staging"/{files,usr/etc}
    list_files "$@" | tar -C /usr --no-recursion --ignore-failed-read -cf - -T - 2>/dev/null |
        tar -C "$staging/usr" -xf -
    cp -RL /etc/fonts "$staging/usr/etc"
    touch "$staging/usr/etc/ld.so.conf" # Empty, it makes Flatpak add /app/lib.
    link_programs ldconfig
    [ "$name" != "$sdk" ] || link_programs cc aclocal automake
    [ "$name" != "$sdk" ] || ln -sf mawk "$staging/usr/bin/awk"
    printf '[Runtime]\nname=%s\nruntime=%s\nsdk=%s\n' "$name" "$runtime/$(flatpak --default-arch)/$version" \
        "$sdk/$(flatpak --default-arch)/$version" >"$staging/metadata"
    flatpak build-export --runtime --disable-fsync "$folder/repo" "$staging" "$version" >/dev/null
    rm -rf "$staging"
}

mkdir -p "$folder"
ostree init --repo="$folder/repo" --mode=bare-user-only
export_runtime "$runtime" "${platform[@]}"
export_runtime "$sdk" "${platform[@]}" "${tools[@]}"
flatpak --user remote-add --if-not-exists --no-gpg-verify stand-in "$folder/repo"
ostree config --repo="$FLATPAK_USER_DIR/repo" set core.fsync false
flatpak --user install -y --noninteractive stand-in "$runtime" "$sdk"
