"""Bridge descriptions, list and udev-rules, as far as they need no device."""

import json
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]

GOOD = """\
camera: epc660
video:
  type: v4l2
  device: /dev/null
control:
  type: cp2112
switches:
  saturation_bit: 13
"""


@pytest.fixture
def folder(tmp_path):
    path = tmp_path / "tofscope" / "bridges"
    path.mkdir(parents=True)
    return path


@pytest.mark.parametrize("old, new, words", [
    ("camera:", "camra:", ':1: unknown key "camra"; did you mean camera?'),
    ("epc660", "epc66", ':1: unknown camera model "epc66"; did you mean epc660?'),
    ("camera: epc660", "version: 2\nlens: 4", ":1: this is version 2"),
    ("type: cp2112", "type: cp2121", ':6: unknown value "cp2121"; did you mean cp2112?'),
    ("type: cp2112", "tipe: cp2112", ':6: unknown key "tipe"; did you mean type?'),
    ("type: cp2112", "type: uvc", ':6: unknown value "uvc"'),
    ("type: cp2112", "type: u300", ":6: a U300 needs the camera s110d"),
    ("type: cp2112", "type: i2c-dev", ':6: "device" is missing'),
    ("type: v4l2", "type: uvc", ':4: "device" does not apply to the type uvc'),
    ("/dev/null", "video0", ":4: give the device's whole path"),
    ("/dev/null", "/dev/null\n  size: 320", ":5: expected a size such as 640x480"),
    ("/dev/null", "/dev/null\n  format: RAW10", ":5: expected a tag of up to four"),
    ("cp2112", "cp2112\n  usb: 10c4", ":7: expected VID:PID"),
    ("cp2112", "cp2112\n  usb: []", ":7: give at least one id"),
    ("cp2112", "cp2112\n  speed: 1MHz", ":7: the speed must be from 10 kHz to 400 kHz"),
    ("cp2112", "mcp2221a\n  speed: 400", ":7: the speed must be from 50 kHz to 400 kHz"),
    ("saturation_bit", "saturation_bits", 'did you mean saturation_bit?'),
    ("saturation_bit", "read_pause", ':8: unknown switch "read_pause"'),
    ("13", "16", ":8: saturation_bit must be a whole number from 12 to 15"),
    ("13", "12.5", ":8: saturation_bit must be a whole number"),
    ("13", "13\n  saturation_bit: 14", ':9: "saturation_bit" is given twice'),
    ("saturation_bit: 13", "i2c_address: 0xC2", "from 0x08 to 0x77"),
    ("saturation_bit: 13", "modclk_mhz: 100MHz", "from 3 MHz to 96 MHz"),
    (GOOD, "{camera: gc1za, video: {type: uvc, usb: '1234:5678'},\n"
           " control: {type: cp2112, speed: 400kHz}}", ":2: the speed must be from 95 kHz to 105"),
    (GOOD, "", ":1: the file is empty"),
    (GOOD, "- a list", ':1: expected "key: value" pairs'),
])
def test_mistakes(cli, old, new, words):
    (cli.folder / "bad.yaml").write_text(GOOD.replace(old, new))
    cli.refuse(1, words, "info", "bad.yaml")


@pytest.mark.parametrize("encoding, newline", [
    ("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r\n")])
def test_encodings(cli, folder, encoding, newline):
    text = "title: Küche\n" + GOOD.replace("camera", "Camera")
    (folder / "Mine.YML").write_bytes(text.replace("\n", newline).encode(encoding))
    sources = {source["source"]: source for source in cli.json("list")["sources"]}
    assert sources[str(folder / "Mine.YML")]["title"] == "Küche"


def test_a_broken_file_hides_no_other(cli, folder):
    (folder / "a.yaml").write_text("camera: [")
    (folder / "b.yaml").mkdir()
    (folder / "c.yaml").write_text(GOOD)
    (folder / ".c.yaml").write_text("an editor's copy")
    (folder / "notes.txt").write_text("no description")
    output, messages = cli.run("list", "--json")
    listed = json.loads(output)
    assert str(folder / "c.yaml") in [source["source"] for source in listed["sources"]]
    assert len(listed["warnings"]) == 2
    assert "a.yaml:" in messages and "b.yaml is not a file" in messages


def test_names(cli, folder):
    (folder / "mine.yaml").write_text(GOOD)
    cli.refuse(1, "/dev/null: cannot use it as a V4L2 device", "info", "mine.yaml")
    cli.refuse(1, 'the example "mipi-s110d.yaml"', "info", "mipi-s110.yaml")
    cli.refuse(1, "nowhere.yaml", "info", "nowhere.yaml")
    cli.refuse(2, "is not a USB id", "info", "usb:04b4")


@pytest.mark.parametrize("model", ["epc660", "s110d", "gc1za"])
def test_every_documented_switch_is_taken(cli, model):
    page = (ROOT / "docs" / f"{model}.md").read_text()
    table = re.search(r"^\| (?:Bridge s|S)witch \|.*?\n\n", page, re.M | re.S)[0]
    names = re.findall(r"`(\w+)`", "".join(re.findall(r"^\|[^|]*", table, re.M)))
    (cli.folder / "x.yaml").write_text(
        GOOD.replace("epc660", model).replace("saturation_bit", "qqqqqqqqqqqqqqqqqqqq"))
    listed = cli.run("info", "x.yaml", status=1)[1]
    assert len(names) >= 7 and all(name in listed for name in names)


def test_the_shipped_rules_are_those_printed(cli):
    rules = cli.run("udev-rules")[0]
    assert rules == (ROOT / "data" / "udev" / "70-tofscope.rules").read_text()
    for vendor, product in [("3674", "0101"), ("04d8", "00dd"), ("10c4", "ea90")]:
        assert (f'SUBSYSTEM=="usb", ATTR{{idVendor}}=="{vendor}", ATTR{{idProduct}}=="{product}", '
                'TAG+="uaccess"\n') in rules
    assert "04b4" not in rules


def test_rules_cover_the_users_descriptions(cli, folder):
    shipped = cli.run("udev-rules")[0].splitlines()
    (folder / "a.yaml").write_text(
        '{title: "two\\nlines", camera: gc1za, video: {type: uvc, usb: "1234:abcd"},'
        " control: {type: i2c-dev, device: /dev/i2c-7}}")
    (folder / "b.yaml").write_text(GOOD.replace("/dev/null", "/dev/v4l/by-path/csi"))
    (folder / "c.yaml").write_text(GOOD.replace("/dev/null", '/dev/video0", RUN+="x'))
    added = [line for line in cli.run("udev-rules")[0].splitlines() if line not in shipped]
    assert [line for line in added if not line.startswith("#")] == [
        'SUBSYSTEM=="usb", ATTR{idVendor}=="1234", ATTR{idProduct}=="abcd", TAG+="uaccess"',
        'SUBSYSTEM=="i2c-dev", KERNEL=="i2c-7", TAG+="uaccess"',
        'SUBSYSTEM=="video4linux", SYMLINK=="v4l/by-path/csi", TAG+="uaccess"']
