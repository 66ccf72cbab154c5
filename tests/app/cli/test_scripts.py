"""The script and state commands, on the epc660."""

import signal

import pytest
from cli import TIMEOUT, wait_for

CAMERA = "virtual:epc660,scene=wall,seed=0x00D40321"

# Section 15.10 of the datasheet reads the wafer and chip IDs like this.
READ_IDS = "# who is it? µ\ni2c w 11 F6\n\n" + "i2c r 12 01  # one byte\n" * 4


def run(cli, text, *options, status=0, encoding="utf-8"):
    (cli.folder / "s.txt").write_bytes(text.encode(encoding))
    return cli.run("script", CAMERA, "s.txt", "--trace", "i2c.txt", "--overwrite", *options,
                   status=status)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_as_editors_save_it(cli, encoding, ending):
    output, _ = run(cli, READ_IDS.replace("\n", ending), encoding=encoding)
    assert output == "12: 00\n12: d4\n12: 03\n12: 21\n"


def test_as_people_type_it(cli):
    run(cli, "  I2C\tW 0xA2\u00a03 1f \ni2c r a2 2\ni2c r 92")
    assert cli.json("script", CAMERA, "s.txt") == {"commands": 3, "reads": [
        {"line": 2, "address": [0xA2], "data": [0x03, 0x1F]},
        {"line": 3, "address": [0x92], "data": [0x34]},
    ]}


@pytest.mark.parametrize("line, words", [
    ("i2c x 11", 's.txt:2: a line starts with "i2c w"'),
    ("i2c", "s.txt:2: a line starts with"),
    ("i2c w", "s.txt:2: the register is missing"),
    ("i2c w a2 100", 's.txt:2: "100" is not a hex byte'),
    ("i2c r a2 0", "a count above 0"),
    ("i2c w" + " 00" * 300, "at most 256 bytes"),
    ("i2c w 12 22", "--unsafe"),
    ("i2c w 50 01", "0x50 is not in the register map"),
    ("i2c w 90 e4", "--unsafe"),
    ("i2c w a3 fe", "--unsafe"),
])
def test_a_bad_line_stops_the_script_before_it_starts(cli, line, words):
    assert words in run(cli, f"i2c w a2 03 1f\n{line}\n", status=2)[1]
    assert "20 w a2 03 1f" not in cli.traffic("i2c.txt")


def test_unsafe_lets_it_through(cli):
    assert run(cli, "i2c w 50 01\ni2c r 50", "--unsafe")[0] == "50: 01\n"


def test_the_light_does_not_outlive_the_script(cli):
    run(cli, "i2c w a4 03")
    shutter = [line for line in cli.writes("i2c.txt") if line.startswith("20 w a4")]
    assert shutter[-2:] == ["20 w a4 03", "20 w a4 00"]


def test_repeated_signals_end_a_script_in_the_dark(cli):
    def led_control():
        return [line for line in cli.writes("i2c.txt") if line.startswith("20 w 90")]

    (cli.folder / "s.txt").write_text("i2c w 90 d4\n" + "i2c w a4 01\n" * 10000)
    process = cli.start("script", CAMERA, "s.txt", "--unsafe", "--trace", "i2c.txt")
    wait_for(lambda: (cli.folder / "i2c.txt").exists() and led_control())
    for _ in range(50):
        process.send_signal(signal.SIGTERM)
    assert "the script was interrupted" in process.communicate(timeout=TIMEOUT)[1]
    assert process.returncode == 1
    assert led_control() == ["20 w 90 d4", "20 w 90 c4"]


def test_files_that_are_no_script(cli):
    assert "holds no" in run(cli, "# nothing\n", status=2)[1]
    assert "not a text file" in run(cli, "i2c\0\0w", status=1)[1]
    assert "limit of 4 MiB" in run(cli, "\n" * (5 << 20), status=1)[1]
    cli.refuse(1, "cannot read gone.txt", "script", CAMERA, "gone.txt")


def test_state(cli, recording):
    stopped = cli.json("state", CAMERA)
    assert (stopped["state"], stopped["light_on"]) == ("ready", False)
    assert "run" in stopped["moves"]
    running = cli.json("state", CAMERA, "RUN")
    assert (running["state"], running["light_on"]) == ("run", True)
    cli.refuse(2, "did you mean ready?", "state", CAMERA, "redy")
    cli.refuse(2, "needs a camera", "state", recording)
