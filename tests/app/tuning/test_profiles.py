"""Profiles: the commands, the files, and what each shipped one promises."""

from pathlib import Path

import pytest

EPC660 = "virtual:epc660,pace=off"
SHIPPED = Path(__file__).parents[3] / "data" / "profiles"


def write(cli, text, name="p.yaml", encoding="utf-8"):
    (cli.folder / name).write_text(text, encoding=encoding)
    return name


def test_save_edit_and_use(cli):
    description = 'a "b": \\ # \x1b\n\u2028é'
    cli.run("profile", "save", EPC660, "--set", "integration_time=250us", "-o", "p.yaml",
            "--set", "host.distance_offset=123.456789", "--description", description)
    text = (cli.folder / "p.yaml").read_text()
    assert "version: 1\nmodel: epc660\n" in text and "integration_length_1" not in text
    assert cli.json("profile", "show", "p.yaml")["description"] == description

    write(cli, text.replace("250 us", "1 ms"))
    assert cli.json("get", EPC660, "--profile", "p.yaml", "--set", "mode=hdr",
                    "--set", "integration_time_2=2ms", "integration_time", "mode",
                    "host.distance_offset") == {
        "integration_time": 1000, "mode": "hdr", "host.distance_offset": 123.456789}
    cli.refuse(2, "--overwrite", "profile", "save", EPC660, "-o", "p.yaml")


def test_apply_writes_only_what_differs(cli):
    source = "virtual:gc1za,pace=off"
    cli.run("profile", "save", source, "--set", "edge_del=7", "-o", "p.yaml")
    result = cli.json("profile", "apply", source, "p.yaml", "--trace", "trace.txt")
    assert result["changed"] == {"edge_del": 7}
    assert cli.writes("trace.txt") == ["61 w ed 00", "61 w 22 07", "61 w ed 01"]


def test_a_hazard_needs_unsafe(cli):
    source = "virtual:gc1za,pace=off"
    cli.run("profile", "save", source, "--set", "luminescence_strength=6000", "--unsafe",
            "-o", "p.yaml")
    cli.refuse(2, "--unsafe", "profile", "apply", source, "p.yaml")
    cli.run("profile", "apply", source, "p.yaml", "--unsafe")


def test_compare(cli):
    write(cli, "model: epc660\nsettings: {integration_time: 100.01us, binning: both}")
    assert cli.json("profile", "compare", "p.yaml", "epc660-fast")["differences"] == {
        "integration_time": {"first": 100.01, "second": 400},
        "binning": {"first": "both", "second": None},
        "mode": {"first": None, "second": "rolling"},
        "modulation_frequency": {"first": None, "second": 12},
        "auto_integration": {"first": None, "second": False},
    }
    assert cli.json("profile", "compare", EPC660, "p.yaml", "--set", "integration_time=100us") == {
        "same": False, "differences": {"binning": {"first": "none", "second": "both"}}}
    assert cli.json("profile", "compare", "p.yaml", EPC660, "--profile", "p.yaml")["same"]
    cli.refuse(2, "model gc1za", "profile", "compare", "p.yaml", "gc1za-far")


def test_a_recording(cli):
    cli.run("record", EPC660, "--set", "mode=hdr", "--frames", 1, "-o", "x.mcap")
    cli.run("profile", "save", "x.mcap", "-o", "saved.yaml")
    assert cli.json("profile", "compare", "saved.yaml", EPC660, "--set", "mode=hdr")["same"]
    assert "mode" in cli.json("profile", "compare", "x.mcap", EPC660)["differences"]

    write(cli, "settings: {mode: 2dcs, host.min_amplitude: 99}")
    output, messages = cli.run("get", "x.mcap", "--profile", "p.yaml", "mode", "host.min_amplitude")
    assert output == "mode = hdr\nhost.min_amplitude = 99 LSB\n"
    assert "a recording takes only host settings, and not the profile's mode" in messages
    cli.refuse(2, "--profile", "profile", "apply", "x.mcap", "p.yaml")


def test_as_windows_saves_it(cli):
    write(cli, "MODEL: EPC660\r\n\r\nSettings:\r\n  Integration_Time: 90 µs\r\n  0x8B: 2\r\n",
          encoding="utf-16")
    assert cli.json("get", EPC660, "--profile", "p.yaml", "integration_time",
                    "demodulation_delay") == {"integration_time": 90, "demodulation_delay": 2}


@pytest.mark.parametrize("text, words", [
    ("setings: {}", 'p.yaml:1: unknown key "setings"; did you mean settings?'),
    ("settings:\n  mode: hdr\n  binnig: both", 'p.yaml:3: unknown setting "binnig"; did you mean'),
    ("settings:\n  integration_time: 1s", "p.yaml:2: integration_time: 1000000 us is out of range"),
    ("settings:\n  integration_time:", 'p.yaml:2: integration_time: "" is not a time'),
    ("settings: {reset: 1}", "is an action"),
    ("settings: {frame_rate: 9}", "can be read, but not set"),
    ("settings: {mode: hdr, MODE: 4dcs}", "given twice"),
    ("model: s110d\nsettings: {}", "for the model s110d"),
    ("settings:\n\tmode: hdr", "indent with spaces, not tabs"),
    ("model:\u00a0epc660\nsettings: {}", "no-break spaces"),
    ("version: 2\nsettings: {}", "update Tofscope"),
])
def test_mistakes(cli, text, words):
    cli.refuse(2, words, "get", EPC660, "--profile", write(cli, text))


def test_names(cli):
    names = [profile["name"] for profile in cli.json("profile", "list")["profiles"]]
    assert names == sorted(path.stem for path in SHIPPED.glob("*.yaml"))
    assert len(cli.json("profile", "list", "gc1za")["profiles"]) == 3
    cli.refuse(2, "did you mean epc660-precise", "get", EPC660, "--profile", "precis")
    cli.refuse(1, "missing.yaml", "get", EPC660, "--profile", "missing.yaml")


def measure(cli, source, profile=None, *options):
    return cli.json("measure", f"virtual:{source},pace=off", "--frames", 4, *options,
                    *(["--profile", profile] if profile else []))


def noise(figures):
    return figures["temporal_noise_mm"]


def test_shipped_for_the_epc660(cli):
    for distance in (150, 5000):
        assert measure(cli, f"epc660,distance={distance}")["fill_rate"] < 0.5
        assert measure(cli, f"epc660,distance={distance}", "automatic")["fill_rate"] == 1

    def at(distance, profile):
        return measure(cli, f"epc660,distance={distance}", profile, "--roi", "30x30")

    assert at(6100, "precise")["mean_depth_mm"] == pytest.approx(6100, abs=5)
    assert noise(at(6100, "precise")) < 0.6 * noise(at(6100, "automatic"))
    assert at(24000, "far")["mean_depth_mm"] == pytest.approx(24000, abs=100)
    assert measure(cli, "epc660", "fast", "--frames", 20)["frame_rate"] > 100

    hdr = measure(cli, "epc660", "hdr")
    assert hdr["roi"]["height"] == 120
    for time in ("100us", "1500us"):
        single = measure(cli, "epc660", None, "--set", f"integration_time={time}")
        assert hdr["fill_rate"] > single["fill_rate"]


def test_shipped_for_the_s110d(cli):
    usual = measure(cli, "s110d,errors=on")
    assert noise(measure(cli, "s110d,errors=on", "still")) < noise(usual) / 2
    assert noise(measure(cli, "s110d,errors=on", "motion")) > 1.2 * noise(usual)
    assert 0.9 < measure(cli, "s110d,errors=on", "clean")["fill_rate"] < usual["fill_rate"] - 0.005
    light = measure(cli, "s110d", "light")
    assert light["frame_rate"] == pytest.approx(15) and light["mean_amplitude"] is None


def test_shipped_for_the_gc1za(cli):
    usual = measure(cli, "gc1za,scene=wall")
    assert noise(measure(cli, "gc1za,scene=wall", "near")) < noise(usual) / 2
    assert measure(cli, "gc1za,distance=5800", "far")["fill_rate"] > 0.95
    assert noise(measure(cli, "gc1za,scene=wall", "raw")) > 1.8 * noise(usual)
    assert measure(cli, "gc1za", "raw")["fill_rate"] > measure(cli, "gc1za")["fill_rate"]
