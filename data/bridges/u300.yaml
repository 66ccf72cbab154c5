# The CubeEye S110D on its U300 USB board. Not tried on hardware.
#
# The ids are those that the vendor's library sends this protocol to. Some also serve other modules,
# so Tofscope reads the product name when it opens one. To change a switch, copy this file to
# ~/.config/tofscope/bridges/.
version: 1
title: CubeEye S110D on the U300
camera: s110d
video:
  type: uvc
  usb:
    - "3674:0101"
    - "3674:0100"
    - "3674:01ff"
    - "03a4:8776"
    - "03a4:8777"
    - "03a4:8778"
    - "03a4:8779"
    - "03a4:8780"
    - "03a4:8781"
control:
  type: u300
