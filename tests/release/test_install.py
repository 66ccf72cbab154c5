"""What `meson install` gave: `headless` from a clone with no GTK, and `full` from the tarball."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pytest
from cli import Cli

from desktop import home_variables
from window import coloured

ID = "io.github.tofscope.Tofscope"
PREFIXES = Path(os.environ["TOFSCOPE_PREFIXES"])
FULL = PREFIXES / "full"
DESKTOP_FILE = FULL / f"share/applications/{ID}.desktop"


def run(*command, **variables):
    result = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout + result.stderr


def use(prefix, folder, monkeypatch):
    monkeypatch.setenv("TOFSCOPE_CLI", str(prefix / "bin/tofscope-cli"))
    monkeypatch.setenv("PATH", f"{prefix}/bin:{os.environ['PATH']}")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(folder / "config"))
    monkeypatch.chdir(folder)
    return Cli(folder)


@pytest.fixture
def cli(tmp_path, monkeypatch):
    return use(FULL, tmp_path, monkeypatch)


@pytest.mark.parametrize("prefix", ["headless", "full"])
@pytest.mark.parametrize("model, profile", [("epc660", "precise"), ("s110d", "clean"),
                                            ("gc1za", "raw")])
def test_the_main_job_without_the_source(prefix, model, profile, tmp_path, monkeypatch):
    cli = use(PREFIXES / prefix, tmp_path, monkeypatch)
    assert not (PREFIXES / "source").exists()
    cli.run("record", f"virtual:{model},distance=1500,pace=off", "--profile", profile,
            "--frames", 3, "-o", "wall.mcap")
    assert np.nanmedian(cli.plane("wall.mcap", "depth")) == pytest.approx(1500, abs=15)
    rules = PREFIXES / prefix / "lib/udev/rules.d/70-tofscope.rules"
    assert cli.run("udev-rules")[0] == rules.read_text()


def test_the_headless_install_has_nothing_of_the_desktop():
    prefix = PREFIXES / "headless"
    assert os.listdir(prefix / "bin") == ["tofscope-cli"]
    assert not list(prefix.rglob(f"{ID}*"))
    assert not re.search("gtk|adwaita|epoxy|libGL|X11", run("ldd", prefix / "bin/tofscope-cli"))


def test_desktop_file_and_metainfo_are_valid():
    assert run("desktop-file-validate", DESKTOP_FILE) == ""
    run("appstreamcli", "validate", "--no-net", FULL / f"share/metainfo/{ID}.metainfo.xml")


def test_the_metainfo_has_this_version_and_its_pictures(cli):
    text = (FULL / f"share/metainfo/{ID}.metainfo.xml").read_text()
    pictures = re.findall(r"/main/(.*)</image>", text)
    assert re.search(r'<release version="(.*?)"', text)[1] == cli.run("--version")[0].split()[1]
    assert pictures and all((Path(__file__).parents[2] / name).exists() for name in pictures)


@pytest.mark.parametrize("name", ["room.mcap", "room"])
def test_a_recording_belongs_to_the_window(cli, name):
    cli.run("record", "virtual:gc1za,pace=off", "--frames", 1, "-o", "room.mcap")
    (cli.folder / "room.mcap").rename(cli.folder / name)
    program = ("from gi.repository import Gio\n"
               f"info = Gio.File.new_for_path('{name}').query_info('standard::*', 0)\n"
               "app = Gio.AppInfo.get_default_for_type(info.get_content_type(), False)\n"
               "print(app.get_id(), app.get_icon().to_string())")
    assert run("/usr/bin/python3", "-c", program, XDG_DATA_DIRS=str(FULL / "share"),
               XDG_DATA_HOME=str(cli.folder)) == f"{ID}.desktop {ID}\n"
    assert (FULL / f"share/icons/hicolor/scalable/apps/{ID}.svg").exists()


def test_the_launchers_command_records(cli, launch):
    command = shlex.split(re.search("Exec=(.*)", DESKTOP_FILE.read_text())[1].replace(
        "%f", "virtual:gc1za"))
    window = launch(command, home_variables(cli.folder))
    window.wait_for_picture("Depth image", lambda p: coloured(p).mean() > 0.4, "a depth image")
    frames, path = window.record()
    assert cli.json("info", path)["frames"] == frames


@pytest.mark.parametrize("program", ["tofscope", "tofscope-cli"])
def test_the_man_page_has_exactly_the_commands_and_options(cli, program):
    page = run("man", "--warnings", "-l", FULL / f"share/man/man1/{program}.1", MANWIDTH="200",
               LC_ALL="C.UTF-8")
    helps = run(program, "--help")
    commands = re.findall(r"^  ([a-z-]+) +[A-Z]", helps, re.M)
    helps += "".join(run(program, command, "--help") for command in commands)
    assert "warning" not in page
    assert set(re.findall(r"--[a-z0-9-]+", page)) == set(re.findall(r"--[a-z0-9-]+", helps))
    assert [name for name in commands if not re.search(rf"^ {{7}}{name}\b", page, re.M)] == []


@pytest.mark.parametrize("line, expected", [
    ("tofscope-cli rec", "record recover"),
    ("tofscope-cli record --ra", "--raw-only"),
    ("tofscope-cli record --o", "--output --overwrite"),
    ("tofscope-cli info virtual:s", "s110d"),
    ("tofscope-cli registers g", "gc1za"),
    ("tofscope-cli set virtual:gc1za depth_range_f", "depth_range_far="),
    ("tofscope-cli get virtual:gc1za depth_range_n", "depth_range_near"),
    ("tofscope-cli record virtual:s110d --set host.medi", "host.median="),
    ("tofscope-cli record virtual:s110d -o v", ""),
    ("tofscope --profile gc1za-n", "gc1za-near"),
    ("tofscope --sta", "--start-page"),
])
def test_completion(cli, line, expected):
    """As Bash calls it: with the last piece of the line, cut at a colon too."""
    script = ('. "$1"; COMP_LINE=$2 COMP_POINT=${#2}; _tofscope "${2%% *}" "${2##*[ :]}"; '
              'echo "${COMPREPLY[*]}"')
    completions = FULL / "share/bash-completion/completions" / line.split()[0]
    assert run("bash", "-c", script, "-", completions, line) == expected + "\n"
