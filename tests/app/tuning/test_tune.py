"""tune, against exhaustive sweeps of the ranges that the register maps mark as tunable."""

import json

import pytest

QUICK = ["--frames", 4, "--settle", 0]

# What is swept, and the settings under which the sweep is repeated.
GRIDS = {
    "epc660": (["integration_time=1:4000:x1.393", "modulation_frequency=3,6,12,24"], [[]]),
    "gc1za": (["depth_range_far=500:13330:x1.347", "luminescence_strength=10:5600:x1.882"], [[]]),
    "s110d": (["amp_min_limit=0:1000:200", "temporal_mblur=0:128:32"],
              [["--set", "auto_exposure=on"], ["--set", "auto_exposure=off"]]),
}


def within_limits(row):
    return row["fill_rate"] >= 0.9 and row["saturation_rate"] <= 0.01 and row["frame_rate"] >= 10


@pytest.mark.parametrize("scene", ["scene=room,seed=2", "distance=1500,tilt=15,errors=on,seed=3"])
@pytest.mark.parametrize("model", GRIDS)
def test_as_good_as_a_sweep_in_a_fifth_of_the_measurements(cli, model, scene):
    source = [f"virtual:{model},{scene},pace=off", *QUICK, "--roi", "60%"]
    axes, repeats = GRIDS[model]
    rows = [row for options in repeats
            for row in cli.json("sweep", *source, *axes, *options)["rows"]]
    least = min(row["temporal_noise_mm"] for row in rows if within_limits(row))

    result = cli.json("tune", *source, "-o", "tuned.yaml")
    afresh = cli.json("measure", *source, "--profile", "tuned.yaml")
    assert result["measurements"] == len(result["rows"]) <= len(rows) / 5
    assert result["within_limits"] and within_limits(result["best"])
    assert afresh["temporal_noise_mm"] <= 1.1 * least
    assert afresh["fill_rate"] > 0.89
    assert result["best"]["temporal_noise_mm"] < result["before"]["temporal_noise_mm"]


@pytest.mark.parametrize("distance, megahertz", [(4000, 24), (7000, 12), (14000, 6)])
def test_it_does_not_win_by_wrapping(cli, distance, megahertz):
    best = cli.json("tune", f"virtual:epc660,distance={distance},pace=off", *QUICK,
                    "--roi", "20%")["best"]
    assert best["settings"]["modulation_frequency"] == megahertz
    assert best["mean_depth_mm"] == pytest.approx(distance, abs=10)


def test_it_does_not_win_by_removing_pixels(cli):
    cli.run("record", "virtual:epc660,pace=off", "--set", "integration_time=100us", "--frames", 5,
            "--raw-only", "-o", "x.mcap")
    result = cli.json("tune", "x.mcap", "host.min_amplitude=25:300", "--min-fill-rate", "10%")
    assert min(row["temporal_noise_mm"] for row in result["rows"] if row["fill_rate"] > 0.1) < (
        0.8 * result["best"]["temporal_noise_mm"])
    assert result["best"]["settings"] == {"host.min_amplitude": 25}
    cli.refuse(2, "name the host settings", "tune", "x.mcap")


def test_it_keeps_to_the_calibrated_frequencies(cli):
    unit = "virtual:epc660,distance=1000,errors=on,pace=off"
    cli.run("calibrate", unit, "--distance", 1000, "--frames", 4, "-o", "c")
    options = [unit, *QUICK, "--calibration", "c", "--distance", 1000, "--roi", "20%"]
    best = cli.json("tune", *options)["best"]
    assert best["settings"]["modulation_frequency"] == 12
    assert abs(best["accuracy_mm"]) < 5
    named = cli.json("tune", *options, "modulation_frequency=12,24")["best"]
    assert named["settings"]["modulation_frequency"] == 24


def test_the_frame_rate_limits_the_time(cli):
    best = cli.json("tune", "virtual:epc660,distance=4000,pace=off", "integration_time", *QUICK,
                    "--min-frame-rate", 30, "--set", "temperature_interval=off")["best"]
    assert 30 <= best["frame_rate"] < 31


def test_nothing_meets_the_limits(cli):
    output, messages = cli.run("tune", "virtual:gc1za,scene=wall,pace=off", *QUICK, "--json",
                               "--min-frame-rate", 25, "-o", "x.yaml", status=3)
    assert "nothing meets the limits" in messages
    assert "a frame rate of 23.5 where the limit is 25" in messages
    assert json.loads(output)["within_limits"] is False
    assert not list(cli.folder.iterdir())


@pytest.mark.parametrize("arguments, words", [
    (["luminescence_strength=10:8000", "--unsafe"], "keep to safe values"),
    (["--min-fill-rate", 95], "takes 0 to 1"),
    (["--min-frame-rate", "fast"], "takes frames a second"),
    (["--frames", 1], "at least two frames"),
])
def test_wrong_calls(cli, arguments, words):
    assert words in cli.run("tune", "virtual:gc1za,pace=off", *arguments, status=2)[1]
