id: io.github.tofscope.Tofscope
runtime: org.gnome.Platform
runtime-version: "51"
sdk: org.gnome.Sdk
command: tofscope

# No folder is shared: the window reaches files through the portals.
finish-args:
  # The window. X11 is used only where there is no Wayland, and needs shared memory.
  - --socket=wayland
  - --socket=fallback-x11
  - --share=ipc
  # USB and its hotplug, and the GPU. --device=usb would leave out the TOFcam-660's serial port,
  # /dev/video* and /dev/i2c-*, which no narrower permission covers.
  - --device=all
  # The ESPROS kits speak TCP and UDP. Only a host that the user names is contacted.
  - --share=network

cleanup:
  - /include
  - /lib/pkgconfig
  - /lib/udev
  - /share/bash-completion
  - /share/man
  - "*.la"

# The runtime does not list these two libraries among its own, and has them only while some other
# part of it happens to need them. They are at the versions that the tests run against.
modules:
  - name: libusb
    # udev does not reach into the sandbox.
    config-opts: [--disable-static, --disable-udev]
    sources:
      - type: archive
        url: https://github.com/libusb/libusb/releases/download/v1.0.26/libusb-1.0.26.tar.bz2
        sha256: 12ce7a61fc9854d1d2a1ffe095f7b5fac19ddba095c259e6067a46500381b5a5

  - name: libyaml
    config-opts: [--disable-static]
    make-args: [SUBDIRS=include src]
    make-install-args: [SUBDIRS=include src]
    sources:
      - type: archive
        url: https://github.com/yaml/libyaml/archive/0.2.5.tar.gz
        sha256: fa240dbf262be053f3898006d502d514936c818e422afdcf33921c63bed9bf2e
      - type: script
        dest-filename: autogen.sh
        commands: [autoreconf --force --install]

  - name: tofscope
    buildsystem: meson
    config-opts: [-Dtests=false]
    sources:
      - type: dir
        path: ..
        skip: [.git, build, build-checks, build-flatpak, tests]
