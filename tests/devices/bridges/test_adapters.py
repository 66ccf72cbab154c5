"""The three control paths, report by report. The bus has a memory at 0x50 and nothing at 0x51."""

import errno
import os

import pytest
from bench import logged
from fake_usb import ALWAYS

WRITE, READ = "50:10abcd:0", "50:10:2"


def use(fake, kind, *steps, hz=100000):
    return fake.run(os.environ["TOFSCOPE_USE_BENCH"], kind, hz, *steps)


def spaced(data):
    return data.hex(" ").upper()


@pytest.mark.parametrize("hz, divider", [(100000, "75"), (400000, "1B")])
def test_mcp2221a_bytes(fake, hz, divider):
    adapter = fake.add("mcp2221a")
    assert use(fake, "mcp2221a", WRITE, "50:10:1", "50::1", hz=hz) == ["", "ab", "cd"]
    assert logged(adapter, "report") == [
        "10", "10 00 00 20 " + divider,
        "90 03 00 A0 10 AB CD", "10",
        "94 01 00 A0 10", "10", "93 01 00 A1", "40",
        "91 01 00 A1", "40"]


def test_cp2112_bytes(fake):
    adapter = fake.add("cp2112")
    assert use(fake, "cp2112", WRITE, "50:10:1", "50::1", hz=400000) == ["", "ab", "cd"]
    assert logged(adapter, "feature") == ["06 00 06 1A 80 02 00 00 FA 00 FA 00 00 01"]
    assert logged(adapter, "report") == [
        "15 01",
        "14 A0 03 10 AB CD", "15 01",
        "11 A0 00 01 01 10", "15 01", "12 00 01",
        "10 A0 00 01", "15 01", "12 00 01"]


def test_cp2112_version_1_stops_before_a_read(fake):
    adapter = fake.add("cp2112", version=1)
    assert use(fake, "cp2112", WRITE, READ) == ["", "abcd"]
    assert logged(adapter, "report")[3:] == [
        "14 A0 01 10", "15 01", "10 A0 00 02", "15 01", "12 00 02"]


def test_mcp2221a_long_transfers(fake):
    adapter = fake.add("mcp2221a")
    data = bytes(range(1, 256)) + b"\x07"
    assert use(fake, "mcp2221a", f"50:00{data.hex()}:0", "50:00:300") == [
        "", (data * 2)[:300].hex()]
    reports = logged(adapter, "report")
    assert reports[2:7] == ["90 01 01 A0 " + spaced((b"\0" + data)[at:at + 60])
                            for at in range(0, 257, 60)]
    assert reports[-6:] == ["93 2C 01 A1"] + ["40"] * 5


def test_cp2112_long_transfers(fake):
    adapter = fake.add("cp2112")
    data = bytes(range(1, 61))
    results = use(fake, "cp2112", f"50:00{data.hex()}:0", "50:00:512",
                  f"50:{'01' * 62}:0", f"50:{'01' * 17}:1", "50::513", "50:00:1")
    assert results[:2] == ["", (data.ljust(256, b"\0") * 2).hex()]
    assert all(result.startswith("failed: the CP2112 cannot write") for result in results[2:5])
    assert results[5] == "01"
    assert logged(adapter, "report")[3:14] == (
        ["11 A0 02 00 01", "15 01"] + ["12 00 3D"] * 8 + ["12 00 18"])


@pytest.mark.parametrize("kind", ["mcp2221a", "cp2112", "i2c-dev"])
def test_a_nack_is_one_and_passes(fake, kind):
    fake.add(kind)
    silence = "nack: no answer at I2C address 0x51"
    assert use(fake, kind, "51:00:0", WRITE, "51:00:1", "51::1", READ) == [
        silence, "", silence, silence, "abcd"]


@pytest.mark.parametrize("kind, fault, options, words", [
    ("mcp2221a", "stuck", {"stuck_in": 0x12}, "failed: the MCP2221A's I2C bus timed out at the st"),
    ("mcp2221a", "stuck", {"stuck_in": 0x62}, "timed out at the stop condition"),
    ("mcp2221a", "stuck", {"stuck_in": 0x41}, "timed out in a transfer"),
    ("mcp2221a", "stuck", {"stuck_in": 0x44}, "nack: "),
    ("mcp2221a", "stuck", {"stuck_in": 0x21}, "nack: "),
    ("cp2112", "stuck", {}, "failed: the CP2112's I2C bus timed out in a transfer"),
    ("cp2112", "failed", {"failure": 1}, "check the pull-up resistors"),
    ("cp2112", "failed", {"failure": 2}, "another master"),
    ("cp2112", "failed", {"failure": 4}, "nack: "),
    ("mcp2221a", "in_timeout", {}, "failed: the MCP2221A does not answer"),
    ("cp2112", "out_timeout", {}, "failed: CP2112: cannot write to"),
    ("mcp2221a", "in_stall", {}, "failed: MCP2221A: cannot read from"),
    ("cp2112", "out_stall", {}, "failed: CP2112: cannot write to"),
    ("i2c-dev", "nack", {"errno": errno.EREMOTEIO}, "nack: "),
    ("i2c-dev", "nack", {"errno": errno.EIO}, "nack: "),
    ("i2c-dev", "nack", {"errno": errno.ETIMEDOUT}, "failed: /dev/i2c-7: the I2C bus is stuck"),
    ("i2c-dev", "nack", {"errno": errno.EOPNOTSUPP}, "use another adapter"),
    ("i2c-dev", "nack", {"errno": errno.ENODEV}, "gone: /dev/i2c-7 was unplugged"),
])
def test_recovery(fake, kind, fault, options, words):
    adapter = fake.add(kind, **options)
    results = use(fake, kind, WRITE, f"fake fault {adapter.name} {fault} 0 1", READ, READ)
    assert words in results[1] and results[2] == "abcd"


@pytest.mark.parametrize("kind", ["mcp2221a", "cp2112"])
def test_a_slow_bus_is_waited_for(fake, kind):
    adapter = fake.add(kind)
    slow = f"fake fault {adapter.name} not_ready"
    assert use(fake, kind, slow + " 0 5", WRITE, slow + " 0 2", READ, slow + " 2 3", READ) == [
        "", "abcd", "abcd"]
    assert logged(adapter, "i2c") == ["50: 10 AB CD"]


def test_mcp2221a_data_counts_only_once_it_has_been_read(fake):
    adapter = fake.add("mcp2221a")
    stale = f"fake fault {adapter.name} stale 0 1"
    assert use(fake, "mcp2221a", WRITE, stale, READ, stale, "51::1") == [
        "", "abcd", "nack: no answer at I2C address 0x51"]


@pytest.mark.parametrize("kind, cancel", [("mcp2221a", "10 00 10"), ("cp2112", "17 01")])
def test_what_the_last_user_left_is_cleared(fake, kind, cancel):
    adapter = fake.add(kind, abandoned=1)
    assert use(fake, kind, WRITE, READ) == ["", "abcd"]
    assert logged(adapter, "report")[1] == cancel


@pytest.mark.parametrize("kind, fault, words", [
    ("mcp2221a", "busy", "it is busy"),
    ("mcp2221a", "out_stall", "failed: MCP2221A"),
    ("cp2112", "control_stall", "failed: CP2112"),
])
def test_the_kernel_gets_it_back(fake, kind, fault, words):
    adapter = fake.add(kind)
    bound = adapter.report().counters["bound"]
    assert use(fake, kind, WRITE) == [""]
    adapter.fault(fault, count=ALWAYS)
    assert words in use(fake, kind, WRITE)[0]
    counters = adapter.report().counters
    assert (counters["detached"], counters["bound"], counters["claimed"]) == (2, bound, 0)


@pytest.mark.parametrize("kind", ["mcp2221a", "cp2112"])
def test_unplugging_at_every_transfer(fake, kind):
    adapter = fake.add(kind)
    assert use(fake, kind, WRITE, READ) == ["", "abcd"]
    for after in range(adapter.report().counters["urbs"]):
        adapter.fault("unplug", after=after)
        assert use(fake, kind, WRITE, READ)[-1].startswith("gone: "), after
        adapter.plug()


def test_i2c_dev(fake):
    bus = fake.add("i2c-dev")
    assert use(fake, "i2c-dev", WRITE, "50:10:1", "50::1", f"fake unplug {bus.name}", READ) == [
        "", "ab", "cd", "gone: /dev/i2c-7 was unplugged"]
    assert logged(bus, "messages") == ["50 w3", "50 w1 r1", "50 r1"]
    assert "modprobe i2c-dev" in use(fake, "i2c-dev")[0]


def test_smbus_is_not_enough(fake):
    fake.add("i2c-dev", smbus=1)
    assert "speaks only SMBus" in use(fake, "i2c-dev")[0]
