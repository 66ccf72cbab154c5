"""What holds for both kits, on each of their links."""

import numpy as np
import pytest
from cli import settings
from fake_chip import DLL_STEP_MM
from scenes import SMALL, assert_scene, record


def test_info(cli, kit):
    info = cli.json("info", kit.source)
    assert (info["model"], info["state"], info["light_on"]) == ("epc660", "ready", False)
    assert info["identity"]["serial"] == "300-77"
    assert info["identity"]["firmware"] in ("2.12.0", "3.50")
    assert info["settings"]["integration_time"] == 700
    assert info["settings"]["modulation_frequency"] == 12
    assert info["temperatures"]["chip"] in (pytest.approx(40.3), 41.25)
    assert "video port" in info["unavailable"]["tcmi_format"]
    assert not {"integration_time", "dll_coarse_steps", "wafer_id"} & set(info["unavailable"])
    assert not kit.light_on and kit.images == 0


def test_the_whole_field_has_the_right_depth_the_right_way_up(cli, kit):
    result = cli.json("record", kit.source, "-o", "x.mcap", "--frames", 2, "--raw-only")
    assert (result["frames"], result["dropped"]) == (2, 0)
    assert not kit.light_on
    depth = cli.plane("x.mcap", "depth", "--frame", 1)
    assert (depth[60, 60], depth[180, 60]) == pytest.approx((900, 1500), abs=4)
    assert_scene(depth, np.arange(240), np.arange(320), tolerance=15)
    assert cli.json("info", "x.mcap")["temperatures"]["chip"] in (pytest.approx(40.3), 43.5)


@pytest.mark.parametrize("binning, down, across", [("horizontal", 1, 2), ("vertical", 2, 1)])
def test_region_binning_and_frequency(cli, kit, binning, down, across):
    record(cli, kit, 1, *settings(f"binning={binning} modulation_frequency=24"))
    assert kit.mhz == 24
    assert_scene(cli.plane("x.mcap", "depth"), np.arange(90, 150, down), np.arange(80, 240, across))
    assert cli.json("get", "x.mcap", "modulation_clock_divider", "image_width") == {
        "modulation_clock_divider": 0, "image_width": 160 // across}


def test_a_setting_changes_the_picture_and_stays(cli, kit):
    assert cli.json("set", kit.source, "integration_time=300.4us") == {"integration_time": 300}
    assert cli.plane(kit.source, "amplitude", SMALL) == pytest.approx(300, abs=1)
    gray = cli.plane(kit.source, "raw", SMALL, *settings("mode=grayscale integration_time=100"))
    assert gray.size == 160 * 60 and np.all(gray == 2098)


def test_the_dll_moves_every_distance_even_after_a_new_frequency(cli, kit):
    near = cli.plane(kit.source, "distance", SMALL)
    cli.run("set", kit.source, "0x73=3", "dll_control=manual")
    far = cli.plane(kit.source, "distance", SMALL, "--set=modulation_frequency=24")
    assert np.abs(far - near - 3 * DLL_STEP_MM).max() < 5


def test_register_traffic_is_traced_and_commands_are_events(cli, kit):
    record(cli, kit, 1, "--trace", "i2c.txt",
           *settings("integration_time=200 demodulation_delay=3"))
    trace = cli.traffic("i2c.txt")
    assert trace[:2] == ["20 w 11 fa", "20 w 12 r 02"]
    assert trace[-2:] == ["20 w 8b 03", "20 w 8b r 03"]
    events, _ = cli.run("events", "x.mcap")
    assert "integration_time=200 us" in events and "demodulation_delay=3" in events
    assert ("kit_command=setIntegrationTime3D 200" in events
            or "kit_command=set_integration_times 200 0 0 200" in events)


def test_what_the_kit_cannot_do_is_refused_with_the_reason(cli, kit):
    for assignment, words in [
        ("torch=on", "torch is unavailable: the kit's firmware drives the light"),
        ("0xcb=0x13", "tcmi_format is unavailable"),
        ("0xa2=0x12", "set integration_time"),
        ("0x82=0x13", "0x82 belongs to the kit's firmware"),
        ("0x94=0x40", "0x94 belongs to the kit's firmware"),
        ("reset=1", "reset is unavailable"),
        ("mode=rolling", "that mode is unavailable"),
        ("modulation_frequency=8", "must be 24 MHz, or that halved"),
        ("integration_time=5ms", "1 to 4000 us"),
    ]:
        cli.refuse(2, words, "set", kit.source, assignment, "--unsafe")


def test_get_shows_the_reason(cli, kit):
    assert cli.run("get", kit.source, "torch", "mode")[0] == (
        "torch = off  # unavailable: the kit's firmware drives the light\nmode = 4dcs\n")
    assert cli.json("get", kit.source, "torch", "mode") == {
        "torch": False, "mode": "4dcs",
        "unavailable": {"torch": "the kit's firmware drives the light"}}
    cli.run("set", kit.source, "torch=off", "tcmi_format=12bit")


def test_a_script_cannot_get_round_the_firmware(cli, kit):
    script = cli.folder / "script.txt"
    script.write_text("i2c w 71 01 02\ni2c r 71 02\n")
    assert cli.run("script", kit.source, script)[0] == "71: 01 02\n"
    for line in "i2c w 85 00", "i2c w 7C 00 00", "i2c w A4 01", "i2c w 40 00":
        script.write_text(f"i2c w 8B 05\n{line}\n")
        cli.refuse(2, "belongs to the kit's firmware", "script", kit.source, script, "--unsafe")
    assert kit.registers[0x8B] == 1


def test_the_time_is_steered_and_each_frame_says_its_own(cli, kit):
    record(cli, kit, 6, *settings("integration_time=20 auto_integration=on"))
    amplitudes = cli.plane("x.mcap", "amplitude", "--frames", ":").mean(axis=(1, 2))
    assert amplitudes[0] == pytest.approx(20, abs=1) and 200 < amplitudes[-1] < 1500
    for frame in 1, 5:
        time = cli.json("get", "x.mcap", "integration_time", "--frame", frame)["integration_time"]
        assert amplitudes[frame] == pytest.approx(time, abs=1)


def test_a_stopped_kit_rates_the_scene(cli, kit):
    rating = cli.json("get", kit.source, "signal_quality", SMALL, "--set=rate_quality=on")
    assert rating == {"signal_quality": "good"}
    assert kit.images == 1 and not kit.light_on


def test_special_codes(cli, kit):
    planes = np.full((4, 60, 160), 2048, "<u2")
    planes[0] = 2548
    planes[1, 0, :11] = [65400, 32600, 64003, 16003, 65500, 32700, 64002, 16002, 4095, 0, 4094]
    kit.planes = planes.tobytes()
    assert list(cli.plane(kit.source, "status", SMALL)[0, :12]) == [1] * 4 + [2] * 6 + [0] * 2


def test_a_real_capture_equals_its_import(cli, kit, samples):
    path = samples / "epc660-dcs" / "DCS04.bin"
    kit.planes = path.read_bytes()
    cli.run("import", path, "--format", "epc660-dcs", "-o", "real.mcap")
    cli.run("record", kit.source + ",lens=standard", "-o", "x.mcap", "--frames", 1, "--raw-only")
    for plane in "raw", "cloud":
        assert cli.plane("x.mcap", plane).tobytes() == cli.plane("real.mcap", plane).tobytes()
