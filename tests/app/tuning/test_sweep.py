"""sweep, on virtual cameras and recordings."""

import csv
import json
import signal

import pytest
from cli import TIMEOUT

WALL = "virtual:epc660,scene=wall,pace=off"
QUICK = ["--frames", 2, "--roi", "16x16"]


def read_csv(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def test_two_settings_as_csv_and_json(cli):
    call = ["sweep", WALL, "MODE=4dcs,2dcs", "integration_time=50us:0.2ms:x2", "--frames", 6]
    table = cli.run(*call, "-o", "x.CSV")[0].splitlines()
    printed = cli.json(*call, "-o", "x.json")
    rows = read_csv(cli.folder / "x.CSV")

    assert len(table) == 7 and table[1].split()[:3] == ["4dcs", "50", "us"]
    assert json.loads((cli.folder / "x.json").read_text()) == printed and printed["complete"]
    assert [(row["mode"], row["integration_time"]) for row in rows] == [
        (mode, time) for mode in ("4dcs", "2dcs") for time in ("50", "100", "200")]
    assert printed["rows"][4]["settings"] == {"mode": "2dcs", "integration_time": 100}
    assert rows[0]["accuracy_mm"] == "" and rows[0]["pixels_valid"] == str(6 * 320 * 240)

    amplitudes = [float(row["mean_amplitude"]) for row in rows[:3]]
    noise = [float(row["temporal_noise_mm"]) for row in rows]
    assert amplitudes == pytest.approx([amplitudes[0] * n for n in (1, 2, 4)], rel=0.01)
    assert noise == pytest.approx([row["temporal_noise_mm"] for row in printed["rows"]])
    assert noise[3] / noise[0] == pytest.approx(1.4, abs=0.05)
    cli.refuse(2, "--overwrite", *call, "-o", "x.json")


@pytest.mark.parametrize("axis, values", [
    ("host.distance_offset=0.3:0:0.1", [0.3, 0.2, 0.1, 0]),
    ("host.distance_offset=-1m,0:2cm:10,5", [-1000, 0, 10, 20, 5]),
    ("host.min_amplitude=1:5", [1, 2, 3, 4, 5]),
    ("modulation_frequency=6MHz:12MHz", [12, 8, 6]),
    ("grayscale_light", ["ambient", "modulated"]),
    ("host.median", [False, True]),
])
def test_values(cli, axis, values):
    rows = cli.json("sweep", WALL, axis, "--settle", 0, *QUICK)["rows"]
    assert [next(iter(row["settings"].values())) for row in rows] == values


@pytest.mark.parametrize("model, name", [
    ("epc660", "host.distance_offset"), ("s110d", "g_offset"), ("gc1za", "offset")])
def test_each_row_has_only_its_own_frames(cli, model, name):
    rows = cli.json("sweep", f"virtual:{model},scene=wall,noise=off,pace=off",
                    f"{name}=300,-300,0", "--distance", 1000, "--settle", 0, *QUICK)["rows"]
    assert [row["accuracy_mm"] for row in rows] == pytest.approx([300, -300, 0], abs=2)
    assert max(row["temporal_noise_mm"] for row in rows) == 0


def test_automatic_exposure_is_suspended(cli):
    result = cli.json("sweep", "virtual:gc1za,scene=wall,pace=off",
                      "luminescence_strength=500,1000", *QUICK)
    dim, bright = (row["mean_amplitude"] for row in result["rows"])
    assert bright / dim == pytest.approx(2, abs=0.05)
    assert "ae_select is rgb during the sweep" in result["warnings"][0]


def test_a_recording_gives_each_value_the_same_frames(cli):
    cli.run("record", "virtual:epc660,pace=off", "--frames", 5, "--raw-only", "-o", "x.mcap")
    rows = cli.json("sweep", "x.mcap", "host.min_amplitude=25,60,25", "--frames", 3)["rows"]
    alone = cli.json("measure", "x.mcap", "--set", "host.min_amplitude=60", "--frames", 3)
    assert rows[0] == rows[2]
    assert rows[0]["fill_rate"] > rows[1]["fill_rate"] == alone["fill_rate"]
    cli.refuse(2, "cannot change in a recording", "sweep", "x.mcap", "mode=4dcs")


@pytest.mark.parametrize("arguments, words", [
    (["integration_time=100us,200ms"], "out of range"),
    (["modulation_frequency=12,13"], "at modulation_frequency=13 MHz"),
    (["mode=4dcs,hdr", "binning=none,both"], "at mode=hdr, binning=both"),
    (["torch=off,on", "--unsafe"], "keep to safe values"),
    (["integration_tme=1"], "did you mean integration_time"),
    (["integration_time=1:9:0"], "does not reach"),
    (["integration_time=1:9:x1"], "does not reach"),
    (["integration_time=1:9:x-2"], "does not reach"),
    (["integration_time=1,,2"], "not a time"),
    (["integration_time=100-400"], "write a range as FROM:TO"),
    (["integration_time=100us..1ms"], "write a range as FROM:TO"),
    (["integration_time="], "no values"),
    (["integration_time=1:200:1", "host.min_amplitude=1:200:1"], "40000 points"),
    (["reset=1"], "not a setting"),
    (["mode", "mode"], "twice"),
    (["mode", "-o", "x.txt"], ".csv or .json"),
])
def test_nothing_is_written_before_a_refusal(cli, arguments, words):
    cli.run("get", WALL, "--trace", "opening.txt")
    cli.refuse(2, words, "sweep", WALL, *arguments, "--trace", "trace.txt")
    trace = cli.folder / "trace.txt"
    assert not trace.exists() or set(cli.writes(trace)) <= set(cli.writes("opening.txt"))


def test_ctrl_c_keeps_the_rows_and_restores_the_camera(cli):
    process = cli.start("sweep", WALL, "integration_time=101:9000:1", "-o", "x.csv",
                        "--set", "integration_time=100us", "--trace", "trace.txt")
    for _ in range(3):
        process.stdout.readline()
    process.send_signal(signal.SIGINT)
    messages = process.communicate(timeout=TIMEOUT)[1]
    rows = read_csv(cli.folder / "x.csv")

    assert process.returncode == 1
    assert len(rows) >= 2 and f"interrupted; {len(rows)} of 8900 rows are in x.csv" in messages
    writes = [bytes.fromhex(line.removeprefix("20 w")) for line in cli.writes("trace.txt")]
    last = {write[0]: write[1:] for write in writes}
    assert int.from_bytes(last[0xA2], "big") == 100 * 48 - 1
    assert last[0xA4] == b"\0"


def test_an_unplugged_camera_keeps_the_rows(cli):
    output, messages = cli.run("sweep", WALL + ",fault=unplug:60", "integration_time=50:140:10",
                               *QUICK, "--json", "-o", "x.json", status=1)
    result = json.loads((cli.folder / "x.json").read_text())
    assert result == json.loads(output)
    assert not result["complete"] and 0 < len(result["rows"]) < 10
    assert "unplugged" in messages and "could not be put back" in messages
