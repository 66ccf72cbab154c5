"""probe on boards that are not wired as the defaults say."""

import json
import os

import numpy as np
import pytest
from bench import FX3, NO_PAUSES, assert_wall, describe, logged, wire
from fake_usb import give_up_overriding_permissions

SLEEP = "70: A1 B0 04 00 0D 00"


def draft(fake, *arguments):
    report = fake.cli.json("probe", *arguments, "-o", "draft.yaml", "--overwrite")
    assert report["draft"] == (fake.folder / "draft.yaml").read_text()
    return report


def settings(fake):
    values = fake.cli.json("get", "draft.yaml")
    return {name: value for name, value in values.items() if "temp" not in name}


def writes(adapter, since=0):
    """Those with data, as opposed to the first half of a read."""
    return [line for line in logged(adapter, "i2c")[since:] if len(line.split()) > 2]


def test_panasonic(fake):
    fake.add("cp2112", serial="idle")
    video, adapter = wire(fake, "gc1za", "mcp2221a", "rewired", {"stop_first": 1, "serial": "M"},
                          swap="14,15", invert=0x4000, ir_first=1, serial="V")
    report = draft(fake, FX3)
    assert report["formats"] == [{"format": "YUY2", "width": 672, "height": 480, "bytes": 645120}]
    assert any("bulk" in line for line in report["descriptors"])
    assert report["adapters"] == ["usb:04d8:00dd:M", "usb:10c4:ea90:idle"]
    assert report["answers"] == [{"adapter": "usb:04d8:00dd:M", "address": "0x61",
                                  "model": "gc1za", "identity": "module type 0x01"}]
    assert report["first_frame"]["first_words"].startswith("4000 4000")
    assert report["switches"] == {"repeated_start": 0, "whole_frames": 0, "vd_bit": 14,
                                  "vd_level": 0, "hd_level": 1, "ir_first": 1, "color": 1}
    assert writes(adapter) == ["61: 02 03", "61: 02 02"] and not video.report().light_on
    assert_wall(fake.cli.plane("draft.yaml", "depth"), (240, 320))


def test_panasonic_in_standby_on_its_16_bit_bus(fake):
    adapter = wire(fake, "gc1za", "cp2112")[1]
    fake.cli.run("set", "fx3-gc1za-cp2112.yaml", "output_sel=16bit")
    fake.cli.run("state", "fx3-gc1za-cp2112.yaml", "standby")
    since = len(logged(adapter, "i2c"))
    report = draft(fake, FX3)
    assert report["state"] == "standby" and "1500 mm" in report["picture"]
    assert writes(adapter, since) == ["61: 02 02", "61: 02 03", "61: 02 02", "61: 02 04"]


@pytest.mark.parametrize("pad, padding", [(640, "lines"), (153600, "end")])
def test_epc660(fake, pad, padding):
    adapter = wire(fake, "epc660", "cp2112", "rewired", {"strap": 3}, frames="328x252", pad=pad)[1]
    report = draft(fake, FX3)
    assert report["first_frame"]["bytes"] == 328 * 252 * 2
    for line in [f"  padding: {padding}", "  i2c_address: 0x23", "  needs_sequencer: 1"]:
        assert line in report["draft"].splitlines()
    assert writes(adapter) == ["23: 11 FA", "23: 11 00", "23: A4 01"]
    assert_wall(fake.cli.plane("draft.yaml", "depth", "--set", "integration_time=400us"),
                (240, 320))


def test_epc660_keeps_its_settings_and_shows_its_saturation_line(fake):
    wire(fake, "epc660", "mcp2221a", "rewired", scene="scene=room", swap="12,14")
    draft(fake, FX3, "--passive")
    fake.cli.run("set", "draft.yaml", "integration_time=2ms", "saturation_pin=on", "binning=both")
    before = settings(fake)
    report = draft(fake, FX3)
    assert report["switches"]["saturation_bit"] == 14 and "160x120" in report["picture"]
    assert settings(fake) == before and len(before) > 50
    assert np.any(fake.cli.plane("draft.yaml", "raw") == 65400)


def test_dc_light_is_not_started(fake):
    adapter = wire(fake, "epc660", "cp2112")[1]
    fake.run(os.environ["TOFSCOPE_USE_BENCH"], "cp2112", 100000, "20:3c16:0")
    report = draft(fake, FX3)
    assert not report["started"] and "can burn the LEDs" in report["notes"][0]
    assert "20: A4 01" not in writes(adapter)


def test_s110d_on_a_mipi_host(fake):
    video, bus = wire(fake, "s110d", "i2c-dev", "v4l2",
                      {"zero_checksum": 1, "boot_flag": 0x2DF2}, shift=2)
    output, messages = fake.cli.run("probe", "/dev/video7", "--json", status=1)
    assert "--adapter" in messages and json.loads(output)["device"]["driver"] == "fake-csi"
    assert bus.report().log == []

    report = draft(fake, "/dev/video7", "--adapter", "/dev/i2c-7")
    assert report["switches"] == {"boot_flag_address": 0x2DF2, "zero_checksum": 1,
                                  "sample_shift": 2, "negate_x": 0, "negate_y": 0}
    assert all(line.startswith(SLEEP) for line in writes(bus)) and not video.report().light_on
    assert_wall(fake.cli.plane("draft.yaml", "depth"), (480, 640))


def test_a_u300_with_another_id(fake):
    board = fake.add("u300", camera=fake.camera("s110d,scene=wall,distance=1500,noise=off"),
                     id="1234:5678", **NO_PAUSES)
    assert "type: u300" in draft(fake, "usb:1234:5678", "--adapter", "u300", "--passive")["draft"]
    assert logged(board, "6:") == []

    describe(fake, "s110d", "u300", video={"usb": "1234:5678"}, switches=NO_PAUSES)
    report = draft(fake, "usb:1234:5678")
    assert "1500 mm" in report["picture"] and "  read_pause: 0 ms" in report["draft"]
    assert [line[:17] for line in logged(board, "6:")] == [SLEEP[4:]] * 2


def test_a_u300_whose_module_is_silent_in_its_sleep(fake):
    camera = fake.camera("s110d")
    board = fake.add("u300", camera=camera, mute_asleep=1, **NO_PAUSES)
    fake.add("cp2112", camera=camera)
    fake.cli.run("state", describe(fake, "s110d", "cp2112", video={"usb": "3674:0101"}), "s3")
    describe(fake, "s110d", "u300", video={"usb": "3674:0101"}, switches=NO_PAUSES)
    assert 'product ""' in fake.cli.run("probe", "usb:3674:0101", "--passive", status=1)[0]
    report = draft(fake, "usb:3674:0101")
    assert report["picture"] and "woken to s1" in report["notes"][0]
    assert not board.report().light_on


def test_a_wrong_description_is_corrected(fake):
    wire(fake, "gc1za", "cp2112")
    report = draft(fake, describe(fake, "epc660", "cp2112", switches={"modclk_mhz": 40}))
    assert "the description says epc660, but the camera is the gc1za" in report["notes"]
    assert "speed: 100 kHz" in report["draft"] and "modclk" not in report["draft"]


def test_video_without_a_bus(fake):
    adapter = wire(fake, "gc1za", "cp2112")[1]
    fake.run(os.environ["TOFSCOPE_USE_BENCH"], "cp2112", 100000, "61:0203:0")
    assert draft(fake, FX3, "--passive")["picture"] and writes(adapter) == ["61: 02 03"]

    adapter.fault("nack", count=1000)
    output, messages = fake.cli.run("probe", FX3, "-o", "none.yaml", status=1)
    assert "the video is a Panasonic's" in output and "none of the cameras answers" in messages
    assert not (fake.folder / "none.yaml").exists()


def test_an_adapter_alone(fake):
    wire(fake, "s110d", "mcp2221a")
    report = fake.cli.json("probe", "usb:04d8:00dd")
    assert report["model"] == "s110d" and "draft" not in report
    fake.cli.refuse(2, "is no adapter here", "probe", FX3, "--adapter", "usb:10c4:ea90")
    fake.cli.refuse(1, "is not attached", "probe", "usb:1234:5678")


def test_a_draft_comes_without_permission_and_gets_it_a_rule(fake):
    video = wire(fake, "gc1za", "cp2112", plugged=False)[0]
    video.fault("denied")
    video.plug()
    path = describe(fake, "epc660", "cp2112", video={"usb": "1234:5678"})
    assert "no permission" in fake.cli.run("probe", FX3, "-o", path, "--overwrite", status=1,
                                           preexec_fn=give_up_overriding_permissions)[1]
    assert '"00f9"' in fake.cli.run("udev-rules")[0]


def test_a_failure_leaves_the_camera_dark_and_still_drafts(fake):
    video = wire(fake, "gc1za", "cp2112")[0]
    video.fault("in_unplug", after=2)
    (fake.folder / "kept.yaml").write_text("mine")
    fake.cli.refuse(2, "--overwrite", "probe", FX3, "-o", "kept.yaml")
    output, messages = fake.cli.run("probe", FX3, "-o", "draft.yaml", status=1)
    assert "was unplugged" in messages and not video.report().light_on
    assert output.endswith((fake.folder / "draft.yaml").read_text())


def test_a_camera_on_another_adapter_does_not_lend_its_address(fake):
    wire(fake, "epc660", "mcp2221a")
    fake.add("cp2112", camera=fake.camera("epc660"), strap=1)
    report = draft(fake, FX3)
    assert [answer["address"] for answer in report["answers"]] == ["0x20", "0x21"]
    assert report["switches"]["i2c_address"] == 0x20
