"""What only the evaluation kit has."""

import numpy as np
import pytest
from cli import settings
from scenes import SMALL, SMALL_COLUMNS, SMALL_ROWS, assert_scene, record


@pytest.fixture
def kit(start):
    return start("evalkit")


def test_the_bytes_of_a_session(cli, kit):
    record(cli, kit, 1, *settings("modulation_frequency=3 integration_time=250 dll_fine_steps=300"))
    assert kit.log[:4] == [b"version\n", b"stopVideo\n", b"w 11 fa\n", b"r 12 01\n"]
    assert {b"enableSaturation 1\n", b"enableAdcOverflow 1\n", b"setROI 84 243 96 125\n",
            b"setModulationFrequency 3\n", b"setIntegrationTime3D 250\n", b"w 71 01 2c\n",
            b"loadConfig 1\n", b"getDCSSorted\n"} <= set(kit.log)
    assert kit.log[-1] == b"enableIllumination 0\n"


def test_a_system_clock_of_80_mhz(cli, start):
    kit = start("evalkit", clock_mhz=80)
    assert cli.json("get", kit.source, "modulation_frequency", "integration_time") == {
        "modulation_frequency": 10, "integration_time": 700}
    cli.refuse(2, "must be 20 MHz", "set", kit.source, "modulation_frequency=12")
    assert_scene(cli.plane(kit.source, "depth", SMALL, "--set=modulation_frequency=20"))


def test_the_fork_that_counts_its_bytes(cli, start):
    kit = start("evalkit", prefixed=True)
    kit.fail(kit.IMAGE, "short", after=1)
    assert record(cli, kit, 2)["dropped"] == 1
    assert_scene(cli.plane("x.mcap", "depth", "--frames", ":"))


@pytest.mark.parametrize("assignments, n_planes, step", [
    ("mode=2dcs", 2, 1),
    ("mode=dual_phase", 4, 2),
    ("mode=dual_phase_2dcs", 2, 2),
    ("mode=hdr integration_time_2=1500", 8, 2),
    ("mode=hdr_2dcs", 4, 2),
    ("ambient_time=80", 5, 1),
    ("row_reduction=half frame3_abs=off", 4, 2),
])
def test_modes(cli, kit, assignments, n_planes, step):
    record(cli, kit, 1, *settings(assignments))
    raw = cli.plane("x.mcap", "raw")
    assert len(raw) == n_planes
    assert_scene(cli.plane("x.mcap", "depth"), SMALL_ROWS[::step], SMALL_COLUMNS)
    if "ambient" in assignments:
        assert np.all(raw[4] == 2088)
    if n_planes == 8:
        assert np.hypot(*(raw[[0, 1]] - 2048.0)) == pytest.approx(700, abs=1)
        assert np.hypot(*(raw[[4, 5]] - 2048.0)) == pytest.approx(1500, abs=1)


def test_the_unread_rows_between_the_halves(cli, kit):
    depth = cli.plane(kit.source, "depth", *settings("roi_top_left_y=66 roi_bottom_right_y=85"))
    assert depth.shape == (120, 320) and np.isnan(depth[20:100]).all()
    assert_scene(np.r_[depth[:20], depth[100:]], np.r_[60:80, 160:180], np.arange(320))


def test_settings_outlast_the_command(cli, kit):
    wanted = {"mode": "hdr", "integration_time": 3000, "integration_time_2": 50, "roi": "epc635",
              "modulation_frequency": 6, "frame4_abs": "off"}
    cli.run("set", kit.source, *(f"{name}={value}" for name, value in wanted.items()))
    assert cli.json("get", kit.source, *wanted) == wanted
    cli.run("set", kit.source, "mode=grayscale", "binning=both")
    assert cli.json("get", kit.source, "mode", "row_reduction", "--set=binning=none") == {
        "mode": "grayscale", "row_reduction": "none"}


def test_a_region_that_cannot_be_used_gives_way_to_the_defaults(cli, kit):
    kit.change("setROI", 0, 327, 0, 125)
    assert cli.json("get", kit.source, "roi") == {"roi": "full"}
    assert kit.roi == [4, 323, 6, 125]


def test_a_torch_that_was_left_on_goes_off(cli, kit):
    kit.registers[0x90] = 0xDC
    kit.writable.add(0x90)
    cli.run("info", kit.source)
    assert kit.registers[0x90] == 0xCC


def test_temperatures(cli, kit):
    assert cli.json("state", kit.source)["temperatures"] == pytest.approx({
        "chip": 40.3, "top_left": 40.1, "top_right": 40.2, "bottom_left": 40.3,
        "bottom_right": 40.6, "led_top": 35.5, "led_bottom": -1.5})
    record(cli, kit, 2, "--set=temperature_interval=off")
    assert kit.log.count(b"getTemperature\n") == 1


@pytest.mark.parametrize("fault", ["short", "long"])
@pytest.mark.parametrize("name", ["r", "getTemperature", "getModulationFrequencies"])
def test_replies_of_the_wrong_size(cli, kit, name, fault):
    kit.fail(name, fault)
    if (name, fault) == ("getModulationFrequencies", "short"):
        cli.run("info", kit.source)  # a shorter list is still a list
    else:
        cli.refuse(1, "makes no sense", "info", kit.source)


def test_a_host_by_name(cli, kit):
    cli.run("info", kit.source.replace("127.0.0.1", "localhost"))
