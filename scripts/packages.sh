# shellcheck shell=bash
# What Tofscope needs from the system, and how to get it. Sourced by ./run and .ci/run.

# Debian's and Ubuntu's names for each purpose.
packages_for() {
    case $1 in
    build)
        echo gcc libc6-dev pkg-config meson ninja-build gettext libglib2.0-dev libxml2-utils \
            libgtk-4-dev libadwaita-1-dev libepoxy-dev libgraphene-1.0-dev libyaml-dev \
            libusb-1.0-0-dev libjson-glib-dev libzstd-dev liblz4-dev zlib1g-dev libpng-dev \
            libgl1 libegl1 libgles2 libegl-mesa0 libglx-mesa0 libgl1-mesa-dri \
            adwaita-icon-theme librsvg2-common fonts-cantarell
        ;;
    fakes)
        echo umockdev libumockdev-dev libuvc-dev
        ;;
    test)
        echo python3-pytest python3-numpy python3-pil python3-open3d gir1.2-atspi-2.0 \
            python3-gi python3-opencv xvfb xdotool imagemagick dbus at-spi2-core
        command -v npm >/dev/null || echo nodejs npm
        ;;
    bench)
        echo python3-numpy python3-opencv python3-open3d time xvfb xdotool dbus python3-gi
        ;;
    flatpak)
        echo flatpak flatpak-builder elfutils bzip2 ca-certificates librsvg2-common
        ;;
    stand-in)
        echo dbus ostree make mawk autoconf automake libtool g++ shared-mime-info
        ;;
    cache)
        echo ccache
        ;;
    checks)
        echo git clang-format clang-tidy shellcheck flake8 mypy clang libclang-rt-dev \
            gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user \
            appstream desktop-file-utils shared-mime-info man-db
        ;;
    esac
}

libraries=('gtk4 >= 4.8' 'libadwaita-1 >= 1.2' 'glib-2.0 >= 2.74' epoxy graphene-1.0 yaml-0.1
    libusb-1.0 json-glib-1.0 libzstd liblz4 zlib libpng)

is_installed() {
    [ "$(dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null |
        grep -c '^installed$')" -gt 0 ]
}

install_with_apt() {
    local package missing=() as_root=()

    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0

    echo "Installing: ${missing[*]}" >&2
    if [ "$(id -u)" -ne 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "That needs root, and there is no sudo. As root, run:" >&2
            echo "  apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    # One broken third-party source should not stop the rest.
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Prints each tool and library of the build that is absent or too old.
find_lacking() {
    local tool library

    for tool in cc meson ninja pkg-config; do
        command -v "$tool" >/dev/null || echo "$tool"
    done
    for library in "${libraries[@]}"; do
        pkg-config --exists "$library" 2>/dev/null || echo "$library"
    done
}

# Takes purposes of packages_for.
require_packages() {
    local purpose lacking packages

    read -r -d '' -a packages < <(for purpose in "$@"; do packages_for "$purpose"; done) || true
    if command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; then
        install_with_apt "${packages[@]}"
    elif [ "$*" != build ]; then
        echo "This needs your system's versions of: ${packages[*]}" >&2
    fi

    # A Flatpak brings its own compiler and libraries.
    [ "$*" != flatpak ] || return 0
    lacking=$(find_lacking)
    if [ -n "$lacking" ]; then
        echo "Missing or too old: ${lacking//$'\n'/, }." >&2
        echo "Tofscope needs Debian 12, Ubuntu 24.04, or another system as recent with its" \
            "versions of: $(packages_for build)" >&2
        return 1
    fi
}

# The independent MCAP reader that some tests use.
install_judges() {
    if [ "$1/package-lock.json" -nt "$1/node_modules/.package-lock.json" ]; then
        echo "Installing the MCAP reader from npm into $1/node_modules" >&2
        npm ci --prefix "$1" --ignore-scripts --no-audit --no-fund >&2
    fi
}
