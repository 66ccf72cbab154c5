"""The UVC path byte for byte, against the virtual camera and with libuvc as a judge of the fake."""

import os
from pathlib import Path

import pytest
from fake_usb import ALWAYS

ROOM = "s110d,seed=7,noise=off"
FRAME_BYTES = 768_800
ISOCHRONOUS = {"isochronous": 1}

# The checksums of the room's first frames, by mode. They are slow to make and always the same.
references = {0: [], 2: []}


def parse(lines):
    return [(checksum, *map(int, rest)) for checksum, *rest in map(str.split, lines)]


def stream(bench, count, rate=240):
    return parse(bench.client("stream", count, rate))


def reference(bench, count, mode=2):
    if len(references[mode]) < count:
        frames = parse(bench.client("reference", ROOM, mode, count))
        references[mode] = [frame[0] for frame in frames]
    return references[mode][:count]


@pytest.mark.parametrize("options", [{}, {**ISOCHRONOUS, "speed": 480, "payload": 3072}],
                         ids=["bulk", "isochronous"])
def test_libuvc_streams_the_bytes_that_the_camera_made(bench, options):
    """libuvc 0.0.6 reads no SuperSpeed companion descriptor, so its isochronous link is USB 2."""
    board = bench.add(ROOM, **options)
    checksums = bench.fake.run(os.environ["TOFSCOPE_LIBUVC"])
    made = reference(bench, board.report().counters["frames"], mode=0)
    assert len(set(checksums)) == 6
    assert checksums == [checksum for checksum in made if checksum in checksums]


@pytest.mark.parametrize("options", [
    {"version": 0x100}, {"version": 0x150}, {"payload": 16380}, {"payload": 300_032},
    {"payload": 4_000_000}, {"speed": 480, "payload": 65536}, ISOCHRONOUS,
    {**ISOCHRONOUS, "speed": 480, "payload": 3072},
], ids=str)
def test_frames_arrive_as_the_camera_made_them(bench, options):
    board = bench.add(ROOM, **options)
    frames = stream(bench, 4, 30 if "speed" in options else 240)
    assert [frame[:3] for frame in frames] == [(c, FRAME_BYTES, 0) for c in reference(bench, 4)]
    assert frames[3][3] - frames[0][3] == pytest.approx(100e6, abs=100)
    assert board.report().log[-1] == "stop"


@pytest.mark.parametrize("fault", ["no_frame", "slow_commit"])
def test_firmware_that_linux_bears_with_streams(bench, fault):
    board = bench.add()
    board.fault(fault)
    assert stream(bench, 1)[0][1] == FRAME_BYTES
    assert board.report().counters["faults"] == 1


@pytest.mark.parametrize("payload, setting", [(16384, 1), (16385, 2), (49152, 3)])
def test_the_narrowest_isochronous_setting_is_chosen(bench, payload, setting):
    board = bench.add(payload=payload, **ISOCHRONOUS)
    stream(bench, 1)
    assert f"setting {setting}" in board.report().log


@pytest.mark.parametrize("fault, options", [
    *((fault, {}) for fault in ["skip", "flagged", "long", "garbled"]),
    ("flagged", ISOCHRONOUS), ("garbled", ISOCHRONOUS),
], ids=str)
def test_a_damaged_frame_is_counted_and_costs_no_other(bench, fault, options):
    bench.add(ROOM, **options).fault(fault, after=2)
    frames, made = stream(bench, 4), reference(bench, 5)
    assert [frame[0] for frame in frames] == made[:2] + made[3:]
    assert [frame[2] for frame in frames] == [0, 0, 1, 0]


def test_an_oversized_payload_costs_its_frame_and_no_other(bench):
    """Its tail can pass for a payload. The frame then comes short, and the driver drops it."""
    bench.add(ROOM).fault("oversized", after=2)
    frames, made = stream(bench, 5), reference(bench, 5)
    assert [frame[0] for frame in frames if frame[1] == FRAME_BYTES] == made[:2] + made[3:]


@pytest.mark.parametrize("fault, after, options", [
    ("in_error", 4, {}), ("in_overflow", 5, {}), ("in_error", 30, ISOCHRONOUS),
], ids=str)
def test_a_failed_transfer_costs_its_frame(bench, fault, after, options):
    bench.add(ROOM, **options).fault(fault, after)
    frames, made = stream(bench, 3), reference(bench, 4)
    assert [frame[0] for frame in frames] == made[:1] + made[2:]
    assert [frame[2] for frame in frames] == [0, 1, 0]


def test_frames_without_an_end_or_cut_short_are_delivered(bench):
    board = bench.add(ROOM)
    board.fault("unended", count=2)
    board.fault("short", after=2)
    frames = stream(bench, 4)
    assert [frame[0] for frame in frames[:2]] == reference(bench, 2)
    assert [frame[1:3] for frame in frames[2:]] == [(FRAME_BYTES // 2, 0), (FRAME_BYTES, 0)]


def test_a_stalled_stream_is_started_again(bench):
    board = bench.add(ROOM)
    board.fault("in_stall", after=4)
    assert [frame[1:3] for frame in stream(bench, 3)] == [(FRAME_BYTES, n) for n in (0, 1, 0)]
    assert board.report().log.count("commit 400x961") == 2


@pytest.mark.parametrize("limit, rate, transfers", [
    (None, 30, 8), (None, 240, 32), (4, 240, 8), (1, 240, 2), (0, 240, 70),
])
def test_transfers_are_sized_by_time_within_half_of_usbfs_memory(bench, limit, rate, transfers):
    if limit is not None:
        folder = Path(bench.fake.root, "sys/module/usbcore/parameters")
        folder.mkdir(parents=True)
        (folder / "usbfs_memory_mb").write_text(f"{limit}\n")
    board = bench.add()
    stream(bench, 1, rate)
    assert board.report().counters["peak_bytes"] // 262144 == transfers


def test_a_stream_makes_do_with_the_memory_that_others_leave(bench):
    board = bench.add(ROOM)
    board.fault("no_memory", after=8)
    assert [frame[0] for frame in stream(bench, 4)] == reference(bench, 4)
    assert board.report().counters["peak_bytes"] // 262144 == 8


def test_a_hundred_plug_cycles_leak_nothing(bench):
    """The client checks its files and threads, and prints how its heap grew over 78 cycles."""
    bench.add(plugged=False)
    bench.fake.environment["GLIBC_TUNABLES"] = "glibc.malloc.tcache_count=0"
    assert int(bench.client("cycle")[0]) < 78 * 16


@pytest.mark.parametrize("fault, words", [
    ("flagged", "arrives damaged; try a shorter cable"),
    ("long", "more than the 768800 bytes that it announced"),
    ("in_stall", "USB stall"),
    ("in_timeout", "sends no frames"),
    ("in_error", "try a shorter cable"),
    ("short", "frames arrive with 384400 bytes"),
])
def test_a_lasting_fault_of_the_video_is_named_and_ends_with_the_light_off(bench, fault, words):
    board = bench.add()
    board.fault(fault, count=ALWAYS)
    bench.cli.refuse(1, words, "record", "usb:3674:0101", "--set", "mode=2", "-o", "out.mcap")
    assert not board.report().light_on
