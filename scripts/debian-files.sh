#!/bin/bash
# Fetches from the system's Debian mirror what cannot be installed: source archives, and another
# architecture's libraries. It changes nothing outside FOLDER.
#
#     debian-files.sh sources FOLDER PACKAGE...
#     debian-files.sh arm64 FOLDER PACKAGE...
set -euo pipefail

kind=$1
mkdir -p "$2"
cd "$2"
shift 2

state=$PWD/apt
options=(-qq -o Dir::State="$state" -o Dir::State::status="$state/status" -o Dir::Cache="$state"
    -o Dir::Etc::SourceList="$state/sources.list" -o Dir::Etc::SourceParts=/dev/null
    -o APT::Sandbox::User="$(id -un)" -o Acquire::Languages=none -o Acquire::Retries=3)

# Takes "deb" or "deb-src".
update() {
    local release

    release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
    mkdir -p "$state/lists/partial" "$state/archives/partial"
    touch "$state/status"
    # shellcheck disable=SC2016 # the variables are apt's
    apt-get indextargets --no-release-info --format "$1"' $(REPO_URI) $(RELEASE) main' \
        "Release: $release" "Component: main" | sort -u >"$state/sources.list"
    apt-get "${options[@]}" update
}

if [ "$kind" = sources ]; then
    update deb-src
    apt-get "${options[@]}" source --download-only "$@"
else
    options+=(-o APT::Architecture="$kind" -o APT::Architectures="$kind")
    update deb
    apt-get "${options[@]}" download "$@"
    for package in *.deb; do
        dpkg-deb --extract "$package" .
    done
    # An absolute link would lead to the host's own file.
    find . -type l -lname '/*' -exec sh -c 'ln -sfn "$PWD$(readlink "$1")" "$1"' - {} \;
fi
