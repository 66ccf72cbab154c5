"""Bare cameras on a UVC bridge and an I2C adapter, through the shipped program."""

import os

import numpy as np
import pytest
from bench import FX3, assert_wall, describe, logged, wire
from cli import TIMEOUT, settings, wait_for
from fake_usb import ALWAYS, give_up_overriding_permissions

SMALL = (240, 320)


def real_sources(cli):
    return [source for source in cli.json("list")["sources"] if not source["virtual"]]


def record(cli, *assignments, source=FX3):
    options = settings(*assignments)
    result = cli.json("record", source, "-o", "x.mcap", "--overwrite", "--frames", 2, *options)
    assert result["frames"] == 2
    return cli.plane("x.mcap", "depth", "--frame", 1)


def assert_left_well(*devices):
    for report in (device.report() for device in devices):
        assert not report.light_on and report.counters["claimed"] == 0


def test_panasonic_on_an_mcp2221a(fake):
    cli = fake.cli
    video, adapter = wire(fake, "gc1za", "mcp2221a", serial="A1")
    describe(fake, "gc1za", "mcp2221a")
    assert real_sources(cli) == [
        {"source": FX3 + ":A1", "title": "Panasonic CDM-GCGC1ZA (MCP2221A)", "model": "gc1za",
         "virtual": False, "permitted": True}]
    assert_wall(record(cli, source=FX3 + ":A1"), SMALL)

    cli.run("set", FX3, "depth_range_far=1400")
    assert {"61: 07 05", "61: 08 78"} <= set(logged(adapter, "i2c"))
    assert "10 00 00 20 75" in logged(adapter, "report")
    assert np.isnan(record(cli)).all()
    assert_left_well(video, adapter)


def test_panasonic_takes_a_write_while_it_streams(fake):
    adapter = wire(fake, "gc1za", "mcp2221a")[1]
    (fake.folder / "plan.yaml").write_text("""
        steps:
          - {name: in range, measure: {frames: 2}, expect: {fill_rate: {min: 0.95}}}
          - name: beyond it
            set: {depth_range_far: 1400}
            measure: {frames: 2}
            expect: {fill_rate: {max: 0}}
        """)
    fake.cli.run("test", "plan.yaml", "fx3-gc1za-mcp2221a.yaml")
    writes = logged(adapter, "i2c")
    assert writes.index("61: 02 03") < writes.index("61: 08 78") < writes.index("61: 02 02")


def test_epc660_on_a_cp2112(fake):
    cli = fake.cli
    video, adapter = wire(fake, "epc660", "cp2112", bus={"strap": 1})
    describe(fake, "epc660", "cp2112", switches={"i2c_address": "0x21"})
    assert [source["model"] for source in real_sources(cli)] == ["epc660"]
    assert_wall(record(cli, "integration_time=400us"), SMALL)
    bright = cli.plane("x.mcap", "amplitude").mean()

    cli.run("set", FX3, "integration_time=100us")
    assert "21: A2 12 BF" in logged(adapter, "i2c")
    assert "sequencer program" in cli.run(
        "record", FX3, "-o", "x.mcap", "--overwrite", "--frames", 1)[1]
    assert cli.plane("x.mcap", "amplitude").mean() == pytest.approx(bright / 4, rel=0.02)
    assert_left_well(video, adapter)


@pytest.mark.parametrize("kind", ["mcp2221a", "cp2112"])
def test_bare_s110d_by_its_example(fake, kind):
    cli, example = fake.cli, f"fx3-s110d-{kind}.yaml"
    video, adapter = wire(fake, "s110d", kind)
    assert cli.json("info", example)["identity"]["lens"] == "calibrated"
    assert_wall(record(cli, "mode=2", source=example), (480, 640))
    assert np.isnan(record(cli, "depth_max_limit=1m", source=example)).all()
    assert set(logged(video, "commit")) == {"400x961"}
    assert_left_well(video, adapter)


def test_a_region_that_the_bridge_cannot_carry(fake):
    video, adapter = wire(fake, "epc660", "cp2112")
    describe(fake, "epc660", "cp2112")
    messages = fake.cli.run("record", FX3, "-o", "x.mcap", "--set", "roi=epc635", status=1)[1]
    assert ("60 lines of 320 bytes (19200 bytes), but the video device offers YUY2 320x240 "
            "(153600 bytes)") in messages and '"padding"' in messages
    assert_left_well(video, adapter)

    describe(fake, "epc660", "cp2112", video={"padding": "end"})
    assert_wall(record(fake.cli, "roi=epc635", "integration_time=400us"), (60, 160))


def test_no_answer_names_the_fix(fake):
    wire(fake, "epc660", "mcp2221a", bus={"strap": 2})
    describe(fake, "epc660", "mcp2221a")
    fake.cli.refuse(1, "no answer at I2C address 0x20; check the camera's power", "info", FX3)


def test_a_busy_panasonic_is_asked_again(fake):
    adapter = wire(fake, "gc1za", "cp2112")[1]
    adapter.fault("nack", after=20, count=5)
    assert fake.cli.json("get", "fx3-gc1za-cp2112.yaml", "output_sel")
    assert adapter.report().counters["faults"] == 5


def test_list_shows_what_is_unpaired(fake):
    cli = fake.cli
    assert cli.json("list")["video_devices"] == cli.json("list")["adapters"] == []
    devices = [fake.add("uvc", serial="V"), fake.add("i2c-dev"), fake.add("cp2112", serial="C"),
               fake.add("v4l2"), fake.add("mcp2221a", id="1234:0001", serial="M")]
    listed = cli.json("list")
    assert [(item["device"], item["type"]) for item in listed["video_devices"]] == [
        (FX3 + ":V", "uvc"), ("/dev/video7", "v4l2")]
    assert [(item["device"], item["type"]) for item in listed["adapters"]] == [
        ("usb:10c4:ea90:C", "cp2112"), ("/dev/i2c-7", "i2c-dev")]
    assert real_sources(cli) == []
    cli.refuse(2, "no bridge description names USB device 04b4:00f9", "info", FX3)

    describe(fake, "gc1za", "mcp2221a")
    assert "[its MCP2221A is not attached]" in cli.run("list")[0]
    assert all(not device.report().log and not device.report().counters["urbs"]
               for device in devices)
    cli.refuse(1, "MCP2221A: USB device 04d8:00dd is not attached", "info", FX3)

    describe(fake, "gc1za", "mcp2221a", control={"type": "mcp2221a", "usb": "1234:0001"})
    assert "missing" not in real_sources(cli)[0]
    assert "usb:1234:0001:M" in cli.run("list")[0]


def test_which_description_wins(fake):
    fake.add("u300", camera=fake.camera("s110d"), serial="U")
    fake.add("uvc", serial="V")
    first = describe(fake, "epc660", "cp2112", "a.yaml", title="any")
    describe(fake, "gc1za", "cp2112", "b.yaml", {"serial": "V"}, title="this one")
    describe(fake, "gc1za", "cp2112", "c.yaml", {"serial": "W"}, title="another")
    describe(fake, "s110d", "u300", "d.yaml", {"usb": "3674:0101"}, title="mine")
    assert {source["source"]: source["title"] for source in real_sources(fake.cli)} == {
        FX3 + ":V": "this one", str(first): "any", "usb:3674:0101:U": "mine"}


def test_two_adapters_need_a_serial(fake):
    wire(fake, "epc660", "cp2112", bus={"serial": "right"})
    fake.add("cp2112", serial="wrong")
    describe(fake, "epc660", "cp2112")
    fake.cli.refuse(2, "name one by its serial number", "get", FX3, "mode")
    describe(fake, "epc660", "cp2112", control={"type": "cp2112", "serial": "right"})
    describe(fake, "epc660", "cp2112", "broken.yaml").write_text("camera: 660")
    assert "broken.yaml:1: unknown camera model" in fake.cli.run("get", FX3, "mode")[1]


@pytest.mark.parametrize("kind", ["cp2112", "i2c-dev"])
def test_no_permission(fake, kind):
    fake.add("uvc")
    adapter = fake.add(kind, plugged=False)
    adapter.fault("denied")
    adapter.plug()
    describe(fake, "epc660", kind)
    listed = fake.cli.run("list", preexec_fn=give_up_overriding_permissions)[0]
    assert listed.count("[no permission") == 2
    fake.cli.refuse(1, "tofscope-cli udev-rules", "info", FX3,
                    preexec_fn=give_up_overriding_permissions)


def test_the_list_is_live(fake):
    path = describe(fake, "gc1za", "cp2112")
    video = fake.add("uvc", plugged=False, serial="V")
    adapter = fake.add("cp2112", plugged=False, serial="C")
    assert fake.run(os.environ["TOFSCOPE_USE_BENCH"], "watch", f"fake plug {video.name}",
                    f"fake plug {adapter.name}", f"fake unplug {adapter.name}", path,
                    f"fake unplug {video.name}") == [
        "gc1za alone", "gc1za, usb:10c4:ea90:C", "gc1za alone", FX3 + ":V", ""]


@pytest.mark.parametrize("model, kind", [("gc1za", "mcp2221a"), ("epc660", "cp2112"),
                                         ("s110d", "i2c-dev")])
@pytest.mark.parametrize("half", [0, 1], ids=["video", "adapter"])
def test_unplugging_while_recording(fake, model, kind, half):
    devices = wire(fake, model, kind)
    describe(fake, model, kind)
    process = fake.cli.start("record", FX3, "-o", "x.mcap",
                             *(["--set", "mode=2"] if model == "s110d" else []))
    recording = fake.folder / "x.mcap"
    wait_for(lambda: process.poll() or recording.exists() and recording.stat().st_size > 20000)
    devices[half].unplug()
    messages = process.communicate(timeout=TIMEOUT)[1]
    assert process.returncode == 1 and "was unplugged" in messages
    output, messages = fake.cli.run("info", "x.mcap")
    assert "frames" in output and "cut off" not in messages
    if half == 0:
        assert_left_well(devices[1])


def test_unplugging_while_opening_writing_and_stopping(fake):
    """The adapter goes at chosen transfers of a whole run, and the video at its start and stop."""
    command = ["export", FX3, "--plane", "depth", "-o", "x.npy", "--overwrite",
               "--set", "integration_time=100us", "--set", "temperature_interval=off"]
    video, adapter = wire(fake, "epc660", "cp2112")
    describe(fake, "epc660", "cp2112")
    fake.cli.run(*command)
    reports = logged(adapter, "report")
    write = next(i for i, report in enumerate(reports) if report.startswith("14 40 03 A2"))
    stop = max(i for i, report in enumerate(reports) if report == "14 40 02 A4")

    for device, fault, after in [(adapter, "out_unplug", 5), (video, "control_unplug", 1),
                                 (video, "cancel_unplug", 0), (adapter, "out_unplug", stop),
                                 (adapter, "out_unplug", write)]:
        fake.cli.run("set", FX3, "integration_time=42.67us")
        device.fault(fault, after=after)
        process = fake.cli.start(*command)
        messages = process.communicate(timeout=TIMEOUT)[1]
        assert device.report().counters["faults"] > 0

        # The frame is in hand by the time that the video is stopped.
        assert (process.returncode == 1 and "was unplugged" in messages
                or process.returncode == 0 and fault == "cancel_unplug"), (fault, after)
        device.plug()
    fake.cli.run(*command)
    assert_left_well(video, adapter)


def test_a_busy_half_frees_the_other(fake):
    video, adapter = wire(fake, "epc660", "cp2112")
    adapter.fault("busy", count=ALWAYS)
    fake.cli.refuse(1, "it is busy", "info", "fx3-epc660-cp2112.yaml")
    assert video.report().counters["bound"] == 2
