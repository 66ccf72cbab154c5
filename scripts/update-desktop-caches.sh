#!/bin/sh
# Run by `meson install`, with the data folder's name. A package manager does this itself, and a
# machine without these tools has no desktop to tell.
set -eu

[ -z "${DESTDIR-}" ] || exit 0
cd "$MESON_INSTALL_PREFIX"
cd "$1"

if command -v update-mime-database >/dev/null; then
    update-mime-database mime
fi
if command -v update-desktop-database >/dev/null; then
    update-desktop-database -q applications
fi

# GTK passes over an icon cache that is older than its folder.
touch icons/hicolor
