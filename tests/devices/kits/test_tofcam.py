"""What only the TOFcam-660 has."""

import fcntl
import os
import socket

import pytest
from cli import settings
from fake_usb import give_up_overriding_permissions
from scenes import SMALL, assert_scene, record


@pytest.mark.parametrize("link, head, tail", [
    ("serial", "f5", "be ba fe ca"),
    ("udp", "ff ff aa 55 00 00 00 22", "ff ff 55 aa"),
])
def test_the_bytes_of_a_session(cli, start, link, head, tail):
    kit = start(link)
    record(cli, kit, 1, *settings("modulation_frequency=3 integration_time=258 dll_coarse_steps=9 "
                                  "binning=vertical grayscale_light=modulated"))
    bodies = ["00 25", "00 06", "00 2a 11 fa", "00 2b 12", "00 17 03 00 00", "00 1d 09", "00 18 01",
              "00 2a 88 1f", "00 2a 88 0b", "00 27 01", "00 00 00 50 00 5a 00 ef 00 95",
              "00 01 01 02 00 00 00 00 01 02", "00 07 00"]
    expected = [bytes.fromhex(head) + bytes.fromhex(body).ljust(34, b"\0") + bytes.fromhex(tail)
                for body in bodies]
    assert kit.log[:4] == expected[:4]
    assert set(expected) <= set(kit.log)
    assert kit.log[-1] == expected[1]


def test_datagrams_in_any_order_twice_late_and_from_a_stranger(cli, start):
    kit = start("udp")
    kit.fail(kit.IMAGE, "stranger")
    kit.fail(kit.IMAGE, "jumbled", after=1, count=3)
    assert record(cli, kit, 5)["dropped"] == 0
    assert_scene(cli.plane("x.mcap", "depth", "--frames", ":"))


@pytest.mark.parametrize("link, fault", [("udp", "lost"), ("udp", "none"), ("serial", "lost")])
def test_a_lost_image_is_counted(cli, start, link, fault):
    kit = start(link)
    kit.fail(kit.IMAGE, fault, after=1)
    result = record(cli, kit, 3)
    assert (result["frames"], result["dropped"], result["dropped_by"]["bridge"]) == (3, 1, 1)
    assert_scene(cli.plane("x.mcap", "depth", "--frames", ":"))


@pytest.mark.parametrize("link", ["udp", "tcp"])
def test_an_image_that_is_slow_to_begin_is_not_lost(cli, start, link):
    kit = start(link)
    kit.fail(kit.IMAGE, "slow", after=1)
    assert record(cli, kit, 3)["dropped"] == 0


def test_no_datagram_ever_points_to_the_firewall(cli, start):
    kit = start("udp")
    kit.fail(kit.IMAGE, "none", count=100)
    cli.refuse(1, "firewall", "export", kit.source, "-o", "x.npy", SMALL)


@pytest.mark.parametrize("junk", [
    "00 11 22 33 44 55 66 77 88 99 aa bb cc dd ee ff",
    "fa fa fa",
    "fa 01 19 60 09 00 01 02",
    "fa 00 ff ff ff ff be ba fe ca fa 00 01 00 00 00 00",
])
def test_junk_before_serial_packets(cli, start, junk):
    kit = start("serial")
    kit.junk = bytes.fromhex(junk)
    assert record(cli, kit, 2)["dropped"] == 0
    assert_scene(cli.plane("x.mcap", "depth", "--frames", ":"))


def test_images_over_tcp(cli, start):
    kit = start("tcp")
    kit.fail(kit.IMAGE, "short", after=1)
    assert record(cli, kit, 3)["dropped"] == 1
    assert_scene(cli.plane("x.mcap", "depth", "--frames", ":"))
    assert kit.transport == 0
    kit.fail(kit.IMAGE, "cut")
    cli.refuse(1, "hung up", "export", kit.source, "-o", "x.npy")


def test_old_firmware_is_sent_no_newer_command(cli, start):
    kit = start("udp", minor=20)
    kit.eeprom[:] = bytes(256)
    assert cli.json("info", kit.source)["identity"]["serial"] == "301-78"
    assert_scene(cli.plane(kit.source, "depth", SMALL, "--set=integration_time=700"))
    cli.refuse(2, "needs firmware 3.43", "info", kit.source + ",images=tcp")


@pytest.mark.parametrize("roi_end", ["before", "strict"])
def test_a_region_that_ends_before_its_corner(cli, start, roi_end):
    kit = start("serial", roi_end=roi_end)
    assert record(cli, kit, 2)["dropped"] == 0
    assert_scene(cli.plane("x.mcap", "depth", "--frames", ":"))


def test_rows_from_the_bottom(cli, start):
    kit = start("udp", bottom_first=True)
    assert_scene(cli.plane(kit.source + ",rows=bottom_first", "depth", SMALL))


def test_a_frame_has_the_time_of_its_header(cli, start):
    kit = start("serial")
    kit.max_us = 1000
    record(cli, kit, 1, "--set=integration_time=2ms")
    assert cli.json("get", "x.mcap", "integration_time") == {"integration_time": 1000}


def test_an_answer_of_absurd_length(cli, start):
    kit = start("udp")
    kit.fail(kit.TIME, "huge")
    cli.refuse(1, "no TOFcam's", "info", kit.source)


def test_the_image_port_is_taken(cli, start):
    kit = start("udp")
    with socket.socket(type=socket.SOCK_DGRAM) as other:
        other.bind(("127.0.0.1", kit.image_port))
        cli.refuse(1, f"UDP port {kit.image_port}, where the kit sends", "info", kit.source)


def test_serial_ports_that_cannot_be_used(cli, start):
    kit = start("serial")
    fcntl.flock(kit.slave, fcntl.LOCK_EX)
    cli.refuse(1, "is busy", "info", kit.source)
    os.chmod(kit.place, 0)
    cli.refuse(1, "dialout", "info", kit.source, preexec_fn=give_up_overriding_permissions)
    assert kit.log == []

    cli.refuse(1, "plug the kit in", "info", "tofcam:./absent")
    (cli.folder / "notes").write_text("mine")
    cli.refuse(2, "not a serial port", "info", "tofcam:./notes")
    assert (cli.folder / "notes").read_text() == "mine"
