"""What the commands print, and how they refuse."""

import re

import pytest

CAMERA = "virtual:epc660"


def test_list(cli):
    assert CAMERA in cli.run("list")[0]
    for source in cli.list_virtual():
        assert cli.json("info", source["source"] + ",pace=off")["model"] == source["model"]


def test_registers(cli):
    fields = {field["name"]: field for field in cli.json("registers", "epc660")["fields"]}
    length = fields["integration_length_1"]
    assert (length["address"], length["default"], length["live"]) == (0xA2, 2047, True)
    assert not fields["modulation_clock_divider"]["live"]
    assert re.search(r"modulation_clock_divider +0x85\[4:0\]", cli.run("registers", "epc660")[0])
    assert set(cli.json("get", CAMERA)) == {n for n in fields if fields[n]["type"] != "action"}


def test_get(cli):
    assert cli.run("get", CAMERA, "Modulation_Frequency", "0x92")[0] == (
        "modulation_frequency = 12 MHz\n0x92 = 0x34\n")
    values = cli.json("get", CAMERA, "0xA2", "mode", "led_enable", "--set=integration_time=0.1ms")
    assert values == {"0xa2": 0x12, "mode": "4dcs", "led_enable": True}


def test_set_reads_back_and_traces(cli):
    result = cli.json("set", CAMERA, "integration_time=100.01us", "--trace", "i2c.txt")
    assert result == {"integration_time": 100}
    lines = (cli.folder / "i2c.txt").read_text().splitlines()
    assert all(re.fullmatch(r"\d+\.\d{6} 20 w( [0-9a-f]{2})+( r( [0-9a-f]{2})+)?", line)
               for line in lines)
    assert cli.traffic("i2c.txt")[-2:] == ["20 w a2 12 bf", "20 w a2 r 12 bf"]


@pytest.mark.parametrize("status, words, arguments", [
    (2, "Usage:", ""),
    (2, "did you mean record?", "recrod"),
    (2, "Unknown option --fast", "list --fast"),
    (2, "an argument is missing", "info"),
    (2, "too many arguments", "registers epc660 epc660"),
    (2, "did you mean epc660?", "registers epc66"),
    (2, "did you mean epc660?", "info virtual:epc606"),
    (2, "did you mean virtual:epc660?", "info virtaul:epc660,scene=wall"),
    (2, "did you mean virtual:epc660?", "info epc660"),
    (2, "unknown camera model", "info virtual:"),
    (2, "tofscope-cli list", "info webcam"),
    (2, "did you mean scene?", "info virtual:epc660,scen=wall"),
    (2, "did you mean wall?", "info virtual:epc660,scene=wal"),
    (2, "distance: -1 is out of range", "info virtual:epc660,distance=-1"),
    (2, "need scene=wall", "info virtual:epc660,scene=room,tilt=5"),
    (2, "did you mean integration_time?", f"get {CAMERA} integraton_time"),
    (2, "did you mean host.min_amplitude?", f"set {CAMERA} min_amplitude=3"),
    (2, "out of range; it takes 0.75 to 24 MHz", f"set {CAMERA} modulation_frequency=96MHz"),
    (2, "out of range", f"set {CAMERA} integration_time=-5"),
    (2, "is not a time", f"set {CAMERA} integration_time=5mm"),
    (2, "add --unsafe", f"set {CAMERA} 0xAB=1"),
    (2, "-o is missing", f"record {CAMERA}"),
    (2, "not both", f"record {CAMERA} -o x.mcap --frames 1 --seconds 1"),
    (2, "--frames takes a whole number", f"record {CAMERA} -o x.mcap --frames 0"),
    (2, "--seconds takes a time", f"record {CAMERA} -o x.mcap --seconds nan"),
    (2, "out of range", f"record {CAMERA} -o x.mcap --set integration_time=9s"),
    (2, "--format is missing", "import a.bin -o x.mcap"),
    (2, "did you mean epc660-dcs?", "import a.bin -o x.mcap --format epc660-dsc"),
    (2, "WIDTHxHEIGHT", "import a.bin -o x.mcap --format epc660-dcs --size 320"),
    (2, "out of range", "import a.bin -o x.mcap --format epc660-dcs --modulation 12Hz"),
    (2, "end it in .npy, .png, .csv", f"export {CAMERA} --plane depth -o x.jpg"),
    (2, "did you mean amplitude?", f"export {CAMERA} --plane amplitud -o x.npy"),
    (2, "holds the plane cloud", f"export {CAMERA} --plane depth -o x.ply"),
    (2, "holds no frame", f"export {CAMERA} --frames 3:3 -o x.npy"),
    (1, "missing.mcap", "info missing.mcap"),
    (1, "cannot read a.bin: No such file", "import a.bin -o x.mcap --format epc660-dcs"),
    (1, "Is a directory", "import . -o x.mcap --format epc660-dcs"),
    (1, "no/x.mcap", f"record {CAMERA} -o no/x.mcap --frames 1"),
    (1, "no/x.npy", f"export {CAMERA} -o no/x.npy"),
    (1, "No space left", f"record {CAMERA} -o /dev/full --frames 1"),
    (1, "no answer", f"info {CAMERA},fault=nack:0"),
    (2, "s110d-clean", "measure virtual:s110d --profile far"),
    (2, "a unit as in 1.5m", f"measure {CAMERA} --distance 1.5"),
    (1, "unplugged", f"export {CAMERA},fault=unplug:2 -o x.npy"),
])
def test_refusals_leave_no_file(cli, status, words, arguments):
    cli.refuse(status, words, *arguments.split())
    assert not list(cli.folder.iterdir())


@pytest.mark.parametrize("name, is_misleading", [("x.PLY", True), ("x.mcap", False), ("x", False)])
def test_a_recording_under_an_export_name_is_kept_with_a_warning(cli, name, is_misleading):
    messages = cli.run("record", CAMERA, "--frames", 1, "-o", name)[1]
    assert ("in spite of its name" in messages) == is_misleading
    assert cli.json("info", name)["frames"] == 1


@pytest.mark.parametrize("arguments", [
    f"record {CAMERA} --frames 1 -o kept.npy",
    f"export {CAMERA} -o kept.npy",
    f"get {CAMERA} --trace kept.npy",
    "import raw.bin --format epc660-dcs --size 2x2 -o kept.npy",
])
def test_overwriting_needs_the_flag(cli, arguments):
    kept = cli.folder / "kept.npy"
    kept.write_text("precious")
    (cli.folder / "raw.bin").write_bytes(bytes(32))
    cli.refuse(2, "kept.npy already exists; add --overwrite", *arguments.split())
    assert kept.read_text() == "precious"
    cli.run(*arguments.split(), "--overwrite")
    assert kept.read_bytes() != b"precious"


def test_an_input_is_never_the_output(cli, recording):
    before = recording.read_bytes()
    cli.refuse(2, "both an input and an output", "record", "room.mcap", "-o", recording,
               "--overwrite")
    assert recording.read_bytes() == before


def test_an_empty_cloud_and_a_recording_cut_short_are_mentioned(cli):
    assert "cloud is empty" in cli.run("export", CAMERA, "--set=mode=grayscale", "-o", "a.ply")[1]
    messages = cli.run("record", f"{CAMERA},fault=unplug:9", "-o", "a.mcap", status=1)[1]
    assert f"closed early; frames in it: {cli.json('info', 'a.mcap')['frames']}" in messages


def test_a_refused_sweep_names_the_setting_that_was_typed(cli, recording):
    cli.refuse(2, "integration_time cannot change", "sweep", recording, "integration_time=100,200")
