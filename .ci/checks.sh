# shellcheck shell=bash
# The checks of .ci/run, which sources this. prepare_NAME builds what check_NAME needs.

work=$PWD/build-checks

# The installs compile what the tested build has compiled. Meson uses ccache unless CC is set.
export CCACHE_DIR=$work/ccache CCACHE_DEPEND=1

# Takes the folder, then Meson's options.
set_up() {
    [ -f "$1/build.ninja" ] || meson setup "$@" >"$1.log" || { cat "$1.log" && false; }
}

run_pytest() {
    /usr/bin/python3 -B -m pytest -q -p no:cacheprovider "$@"
}

build_strictly() {
    [ ! -f build/build.ninja ] || meson configure build -Dwerror=true
    [ -f build/build.ninja ] || meson setup build -Dwerror=true >/dev/null
    ninja -C build --quiet
}

tracked() {
    git ls-files -z --cached --others --exclude-standard -- "$@"
}

prepare_lint() {
    build_strictly
}

check_lint() {
    tracked '*.c' '*.h' | xargs -0 clang-format --dry-run --Werror
    tracked run .ci/run '*.sh' data/completion | xargs -0 shellcheck
    tracked '*.py' | xargs -0 /usr/bin/python3 -m flake8
    tracked '*.py' ':!tests' | xargs -0 /usr/bin/python3 -m mypy --strict --cache-dir "$work/mypy"
    tracked '*.c' | xargs -0 -n 8 -P "$(nproc)" clang-tidy -p build --quiet 2>&1 |
        { grep -v 'warnings\? generated\.$' || true; }
}

check_aarch64() {
    scripts/aarch64.sh "$work/aarch64" \
        calibration cloud demosaic exposures filter-kernels phase s110d-decoder temporal variants
}

check_fuzz() {
    scripts/fuzz.sh "$work/fuzz" -seed=1 -runs=2000
}

prepare_sanitize() {
    CC=cc set_up "$work/sanitize" -Dwindow=false -Db_sanitize=address,undefined -Doptimization=1 \
        -Dc_args='-g1 -fsanitize=float-cast-overflow -fno-sanitize-recover=all'
    ninja -C "$work/sanitize" --quiet
}

# Here and below, a report must not pass for one of the program's own exit statuses.
check_sanitize() {
    ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
        meson test -C "$work/sanitize" --print-errorlogs --suite core --suite cli "$@"
}

prepare_threads() {
    CC=cc set_up "$work/threads" -Dwindow=false -Db_sanitize=thread -Doptimization=1 -Dc_args=-g1
    meson test -C "$work/threads" --list --no-rebuild --suite threads |
        sed -n 's,.*core+threads / ,tests/test-,p' |
        xargs ninja -C "$work/threads" --quiet tofscope-cli
}

check_threads() {
    [ -x build/tests/usb/fake-video ] || build_strictly
    TOFSCOPE_PLAIN_BUILD=$PWD/build TSAN_OPTIONS=exitcode=99:halt_on_error=1:atexit_sleep_ms=0 \
        meson test -C "$work/threads" --print-errorlogs --suite threads
}

# Takes the name of the prefix, then Meson's options. The source is in the folder "source".
install_source() {
    local folder=$work/install

    set_up "$folder/source/build" "$folder/source" --prefix="$folder/$1" -Dtests=false \
        -Dwerror=true "${@:2}"
    ninja -C "$folder/source/build" --quiet
    meson install -C "$folder/source/build" --quiet
}

# The headless tool from a clone, where pkg-config knows of no GTK or OpenGL; then both programs from
# that clone's tarball. Neither source is left.
prepare_install() {
    local folder=$work/install path

    rm -rf "$folder"
    mkdir -p "$folder/pkgconfig"
    for path in $(pkg-config --variable pc_path pkg-config | tr : ' '); do
        [ ! -d "$path" ] || find "$path" -name '*.pc' -exec cp -L {} "$folder/pkgconfig" \;
    done
    rm -f "$folder"/pkgconfig/{gtk,libadwaita,epoxy,graphene,gl.,egl}*

    git clone -q "file://$PWD" "$folder/source"
    PKG_CONFIG_LIBDIR=$folder/pkgconfig install_source headless -Dwindow=false
    meson dist -C "$folder/source/build" --no-tests --formats gztar >/dev/null
    mv "$folder"/source/build/meson-dist/*.tar.gz "$folder"
    rm -rf "$folder/source"

    mkdir "$folder/source"
    tar -xf "$folder"/*.tar.gz -C "$folder/source" --strip-components 1
    install_source full
    rm -rf "$folder/source"
}

check_install() {
    TOFSCOPE_PREFIXES=$work/install run_pytest tests/release/test_install.py
}

prepare_flatpak() {
    ./run flatpak --stand-in
}

check_flatpak() {
    [ -x build/tests/usb/fake-video ] || build_strictly
    FLATPAK_USER_DIR=$PWD/build-flatpak/stand-in/installation \
        TOFSCOPE_CLI=$PWD/build/tofscope-cli TOFSCOPE_FAKE=$PWD/build/tests/usb/fake-video \
        run_pytest tests/release/test_flatpak.py
}
