"""Profiles, sweeps and calibration on the kits."""

import numpy as np
import pytest
from cli import settings
from scenes import SMALL


def test_a_profile_carries_settings_to_a_fresh_kit(cli, start):
    kit, fresh = start("evalkit"), start("evalkit")
    cli.run("profile", "save", kit.source, "-o", "p.yaml", SMALL, *settings(
        "mode=hdr integration_time=250 integration_time_2=1500 modulation_frequency=3 "
        "dll_coarse_steps=9 frame1_abs=off"))
    cli.run("profile", "apply", fresh.source, "p.yaml")
    assert (fresh.state, fresh.roi, fresh.registers) == (kit.state, kit.roi, kit.registers)
    assert (fresh.mhz, fresh.state["setIntegrationTime3DHDR"]) == (3, 1500)


@pytest.mark.parametrize("maker", ["kit", "virtual:epc660"])
def test_a_profile_from_a_kit_or_a_bare_chip(cli, kit, maker):
    cli.run("profile", "save", kit.source if maker == "kit" else maker, "-o", "p.yaml", SMALL,
            *settings("integration_time=250 modulation_frequency=3 binning=both"))
    cli.run("set", kit.source, "integration_time=9", "modulation_frequency=24", "binning=none")
    amplitude = cli.plane(kit.source, "amplitude", "--profile", "p.yaml")
    assert amplitude.shape == (30, 80) and amplitude == pytest.approx(250, abs=1)
    assert kit.mhz == 3


def test_a_shipped_profile(cli, kit):
    cli.run("profile", "apply", kit.source, "epc660-far")
    assert kit.mhz == 6
    cli.refuse(2, "that mode is unavailable", "profile", "apply", kit.source, "epc660-fast")


def test_a_sweep_measures_each_time_and_puts_the_first_back(cli, kit):
    report = cli.json("sweep", kit.source, "integration_time=100,400", SMALL, "--frames", 2,
                      "--settle", 0)
    amplitudes = [row["mean_amplitude"] for row in report["rows"]]
    assert amplitudes == pytest.approx([100, 400], abs=1)
    assert not kit.light_on
    assert cli.json("get", kit.source, "integration_time") == {"integration_time": 700}


@pytest.mark.parametrize("link", ["evalkit", "serial"])
def test_calibration_removes_a_kits_offset(cli, start, link):
    kit = start(link)
    kit.has_box, kit.offset_mm = False, 4400
    fit, = cli.json("calibrate", kit.source, "--distance", 1500, "--frames", 2, "-o", "kit.tofcal",
                    "--set=modulation_frequency=24")["fits"]
    assert (kit.registers[0x73], kit.registers[0xAE], kit.light_on) == (0, 1, False)
    depth = cli.plane(kit.source, "depth", SMALL, "--calibration", "kit.tofcal")
    assert np.abs(depth - 1500).max() < 5

    # The chip's own, and not those of the evaluation kit's LEDs.
    assert fit["temperature_c"] == pytest.approx({"evalkit": 40.3, "serial": 43.5}[link], abs=0.5)
