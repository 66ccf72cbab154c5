"""probe on the virtual cameras, and all that it writes to them."""

import pytest

SLEEP = "70 w a1 b0 04 00 0d 00 00 00 00 00 "
POINTER = ["20 w 11 fa", "20 w 11 00"]


@pytest.mark.parametrize("model, state, size, picture, passive, active", [
    ("epc660", "ready", 153600, "a DCS of 320x240", POINTER, POINTER + ["20 w a4 01"]),
    ("gc1za", "idle", 320320, "1500 mm at the centre", [], ["61 w 02 03", "61 w 02 02"]),
    ("s110d", "s1", 3075200, "1500 mm at the centre", [],
     [SLEEP + "ff 00 00 00 00 00", SLEEP + "00 01 01 00 00 00"]),
])
def test_probing_virtual_cameras(cli, model, state, size, picture, passive, active):
    source = f"virtual:{model},scene=wall,distance=1500,noise=off,pace=off"
    report = cli.json("probe", source, "--trace", "trace")
    assert (report["model"], report["state"], report["started"]) == (model, state, True)
    assert report["first_frame"]["bytes"] == size and picture in report["picture"]
    assert cli.writes("trace") == active

    report = cli.json("probe", source, "--passive", "--trace", "trace", "--overwrite")
    assert (report["model"], report["started"], report["first_frame"]) == (model, False, {})
    assert "passive" in report["notes"][0]
    assert cli.writes("trace") == passive


def test_a_sleeping_module_goes_back_to_sleep(cli):
    report = cli.json("probe", "virtual:s110d,cold=on,pace=off", "--trace", "trace")
    assert report["state"] == "s3" and report["picture"]
    assert [int(line.split()[14]) for line in cli.writes("trace")] == [2, 1, 0, 1, 2, 3]


def test_probe_refuses(cli):
    cli.refuse(2, "needs no bridge description", "probe", "virtual:gc1za", "-o", "x.yaml")
    cli.refuse(2, "probe needs a camera", "probe", "x.mcap")
    assert not (cli.folder / "x.yaml").exists()
