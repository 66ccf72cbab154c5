"""Headless test plans, and their reports in Python's own readers."""

import csv
import json
import signal
from pathlib import Path
from xml.etree import ElementTree

import pytest
from cli import TIMEOUT

WALL = "virtual:epc660,scene=wall,pace=off"
SHIPPED = Path(__file__).parents[3] / "data" / "plans"

SIMPLEST = """\
source: virtual:epc660,scene=wall,distance=1500
steps:
  - name: wall at 1.5 m
    set: {integration_time: 400us}
    measure: {frames: 20, distance: 1500}
    expect: {fill_rate: {min: 0.95}, accuracy_mm: {min: -20, max: 20}}
"""


def write(cli, *steps, head=f"source: {WALL}", name="plan.yaml"):
    path = cli.folder / name
    path.parent.mkdir(exist_ok=True)
    path.write_text(head + "\nsteps:\n" + "".join(f"  - {step}\n" for step in steps))
    return name


def read_junit(cli):
    """Returns the cases and their verdicts, once the totals agree with them."""
    suite = ElementTree.parse(cli.folder / "junit.xml").find("testsuite")
    cases = suite.findall("testcase")
    verdicts = [next((tag for tag in ("failure", "error", "skipped") if case.find(tag) is not None),
                     "passed") for case in cases]
    assert [int(suite.get(key)) for key in ("tests", "failures", "errors", "skipped")] == [
        len(cases), *map(verdicts.count, ("failure", "error", "skipped"))]
    return cases, verdicts


def test_the_simplest_plan(cli):
    (cli.folder / "plan.yaml").write_text(SIMPLEST)
    output = cli.run("test", "plan.yaml", "--junit", "junit.xml")[0]
    assert output.startswith("PASS   wall at 1.5 m\n") and "1 passed, 0 failed" in output
    assert read_junit(cli)[1] == ["passed"]

    (cli.folder / "plan.yaml").write_text(SIMPLEST.upper().replace("\n", "\r\n\r\n"), "utf-16")
    assert "MISS accuracy_mm" in cli.run("test", "plan.yaml", WALL + ",distance=1530", status=3)[0]


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("plan", sorted(SHIPPED.glob("*.yaml")), ids=lambda path: path.stem)
def test_shipped_plans_tell_good_units_from_bad(cli, plan, seed):
    source = f"virtual:{plan.stem},pace=off,seed={seed}"
    cli.run("test", plan.stem, source)
    assert "MISS accuracy_" in cli.run("test", plan, source + ",errors=on", status=3)[0]


def test_a_missed_limit_in_every_report(cli):
    name = '=1+1 <a b="c">&]]>\x01\x1b[31m\t\n\ufffeé/../x'
    plan = write(cli, f"{{name: {json.dumps(name)}, measure: {{frames: 1}}, expect: "
                 "{fill_rate: {min: 95%}, temporal_noise_mm: {max: 1cm}, dropped: 0}}",
                 "{measure: {frames: 2}, expect: {mean_depth_mm: {min: 0.9m}}}")
    output = cli.run("test", plan, "--junit", "junit.xml", "-o", "x.csv", status=3)[0]
    printed = json.loads(cli.run("test", plan, "--json", "-o", "x.json", status=3)[0])
    cases, verdicts = read_junit(cli)

    assert "\x1b" not in output and "1 passed, 1 failed" in output
    assert verdicts == ["failure", "passed"]
    assert cases[0].get("name") == '=1+1 <a b="c">&]]>\u2401\u241b[31m\t\n\ufffdé/../x'
    assert cases[0].find("failure").get("message") == (
        "temporal_noise_mm could not be measured, but must be at most 10")

    assert printed == json.loads((cli.folder / "x.json").read_text())
    assert not printed["passed"] and printed["steps"][0]["name"] == name
    assert printed["steps"][0]["checks"][:2] == [
        {"figure": "fill_rate", "value": 1, "min": 0.95, "max": None, "passed": True},
        {"figure": "temporal_noise_mm", "value": None, "min": None, "max": 10, "passed": False}]

    with open(cli.folder / "x.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["step"] for row in rows] == ["'" + name] * 4 + ["step 2"] * 2
    assert [row["result"][0] for row in rows] == list("pfpfpp")


def test_a_limit_that_cannot_be_met_fails(cli):
    plan = write(cli, "{measure: {frames: 1}, expect: {fill_rate: {min: 95}}}")
    assert "which it never can" in cli.run("test", plan, "--json", status=3)[0]
    assert "expects nothing" in cli.run("test", write(cli, "measure:"))[1]


def test_the_failed_frames_are_kept_beside_the_plan(cli):
    plan = write(cli, "{measure: {frames: 2}, expect: {fill_rate: {min: 0.9}}}",
                 "{name: ../Too noisy!, profile: p.yaml, set: {integration_time: 30us}, "
                 "measure: {frames: 3, roi: [5, 6, 70, 80]}, expect: {plane_rms_mm: {max: 1}}}",
                 head=f"source: {WALL}\nkeep_failed: kept", name="plans/plan.yaml")
    (cli.folder / "plans/p.yaml").write_text("settings: {host.median: on}")
    first, second = (json.loads(cli.run("test", plan, "--json", status=3)[0])["steps"]
                     for _ in range(2))
    assert [step["recording"] for step in first + second] == [
        None, "plans/kept/02-too-noisy.mcap", None, "plans/kept/02-too-noisy.2.mcap"]

    again = cli.json("measure", first[1]["recording"], "--roi", "5,6,70,80")
    assert again == {**first[1]["measured"], "warnings": []}

    plan = write(cli, "{set: {integration_time: 30us}, measure: , expect: {frames: 3}}",
                 head="source: kept/02-too-noisy.mcap", name="plans/replay.yaml")
    cli.run("test", plan)
    for step, words in [("set: {integration_time: 40us}", "cannot change in a recording"),
                        ("state: run", "no state"), ("measure: {frames: 4}", "has only 3")]:
        cli.refuse(2, words, "test", write(cli, step), first[1]["recording"])


def test_states_waits_and_targets(cli):
    plan = write(cli, "{set: {offset: 20}, state: standby, expect: {state: standby}}",
                 "{state: init}",
                 "{set: {offset: 30}, state: run, wait: 500ms, expect: {state: idle}}",
                 "{target: 1.5m, measure: {frames: 1}, expect: {accuracy_mm: {min: 29, max: 31}}}")
    output = cli.run("test", plan, "virtual:gc1za,pace=off", "--json", "--trace", "t.txt", status=3)
    steps = json.loads(output[0])["steps"]
    assert [step["result"] for step in steps] == ["passed", "passed", "failed", "passed"]
    assert steps[2]["message"] == "state is run, but must be idle"


def test_a_wait_lets_the_camera_warm_up(cli):
    plan = write(cli, "measure: {frames: 1}", "{wait: 10s, measure: {frames: 1}}")
    cold, warm = (step["measured"]["temperature_c"]
                  for step in cli.json("test", plan, "virtual:gc1za,pace=off")["steps"])
    assert warm > cold + 1


@pytest.mark.parametrize("step, words", [
    ("{measure: , expect: {fil_rate: {min: 1}}}", "did you mean fill_rate?"),
    ("{measure: , expect: {fill_rate: {mni: 1}}}", "did you mean min?"),
    ("{measure: , expects: {fill_rate: 1}}", "did you mean expect?"),
    ("{measure: {frame: 2}}", "did you mean frames?"),
    ("{measure: , expect: }", '"expect" is empty'),
    ("{measure: , expect: {}}", '"expect" is empty'),
    ("{measure: , expect: null}", "expected"),
    ("{measure: , expect: {fill_rate: {}}}", '"fill_rate" is empty'),
    ("{measure: , expect: {fill_rate: ~}}", "not a number"),
    ("{measure: , expect: {fill_rate: {min: }}}", '"min" is empty'),
    ("{measure: , expect: {fill_rate: {min: nan}}}", "not a number"),
    ("{measure: , expect: {fill_rate: {min: 0,95}}}", 'unknown key "95"; a comma ends'),
    ("{measure: {roi: 10,20,64,48}}", "a list as [1, 2]"),
    ("{measure: , expect: {fill_rate: [0, 1]}}", "expected"),
    ("{measure: , expect: {fill_rate: 1, FILL_RATE: 0}}", "twice"),
    ("{measure: , expect: {frames: {min: 2, max: 1}}}", "min above its max"),
    ("{measure: , expect: {saturation_rate: {max: 5}}}", "checks nothing"),
    ("{measure: , expect: {accuracy_mm: {max: 5}}}", 'needs a "distance"'),
    ("{expect: {fill_rate: 1}}", 'needs "measure"'),
    ("{name: alone}", "does nothing"),
    ("{set: {integration_tme: 1}}", "did you mean integration_time?"),
    ("{set: {binning: both}}", "cannot bin"),
    ("{set: {torch: on}}", "--unsafe"),
    ("{state: runn}", "did you mean run?"),
    ("{profile: gc1za-far}", "model gc1za"),
    ("{target: 1mm}", "out of range"),
    ("{measure: {roi: [300, 0, 21, 10]}}", "does not lie within the picture"),
    ("{set: {column_reduction: half}, measure: {roi: 161x7}}", "which is 160x"),
    ("{wait: -1s}", "expected a time"),
])
def test_a_wrong_plan_runs_no_step(cli, step, words):
    plan = write(cli, "{set: {mode: hdr}, measure: }", step)
    output, messages = cli.run("test", plan, "--junit", "junit.xml", "--trace", "t.txt", status=2)
    trace = cli.folder / "t.txt"
    assert "plan.yaml:4: " in messages and words in messages
    assert output == "" and not (cli.folder / "junit.xml").exists()
    assert not trace.exists() or " w 92 3c" not in trace.read_text()


@pytest.mark.parametrize("model, settings", [
    ("epc660", {"mode": "hdr"}), ("epc660", {"mode": "dual_phase", "roi": "epc635"}),
    ("epc660", {"mode": "grayscale", "row_reduction": "quarter"}), ("s110d", {}), ("gc1za", {}),
])
def test_a_region_may_fill_the_picture_but_no_more(cli, model, settings):
    source = f"virtual:{model},pace=off"
    height, width = cli.plane(source, "status", *(f"--set={name}={value}"
                                                  for name, value in settings.items())).shape
    for size, status in [((width, height), 0), ((width + 1, height), 2), ((width, height + 1), 2)]:
        step = {"measure": {"frames": 1, "settle": 0, "roi": [0, 0, *size]}}
        plan = write(cli, json.dumps({"set": settings} if settings else {"wait": 0.001}),
                     json.dumps(step))
        assert ("PASS" in cli.run("test", plan, source, status=status)[0]) == (status == 0)


@pytest.mark.parametrize("option", ["--junit", "-o"])
@pytest.mark.parametrize("head, step", [
    ("source: ../input.json", "measure:"),
    (f"source: {WALL}\ncalibration: ../input.json", "measure:"),
    (f"source: {WALL}\nlens: ../input.json", "measure:"),
    (f"source: {WALL}", "profile: ../input.json"),
])
def test_no_report_replaces_a_file_that_the_plan_names(cli, head, step, option):
    (cli.folder / "input.json").write_text("settings: {host.median: on}")
    cli.refuse(2, "both an input and an output", "test",
               write(cli, step, head=head, name="plans/plan.yaml"), option, "input.json",
               "--overwrite")
    assert (cli.folder / "input.json").read_text() == "settings: {host.median: on}"


def test_wrong_calls(cli):
    cli.refuse(2, "names no source", "test", write(cli, "measure:", head=""))
    cli.refuse(2, "for the model s110d", "test", "s110d", WALL)
    cli.refuse(2, "did you mean s110d?", "test", "s110")
    cli.refuse(1, "missing.yaml", "test", "missing.yaml")
    cli.refuse(2, "both an input and an output", "test", "plan.yaml", "--junit", "plan.yaml")
    (cli.folder / "plan.yaml").write_text("steps: []")
    cli.refuse(2, "no steps", "test", "plan.yaml", WALL)


def test_a_device_failure_leaves_truthful_reports(cli):
    step = "{measure: {frames: 10}, expect: {fill_rate: {min: 0.9}}}"
    plan = write(cli, step, step, step)
    output, messages = cli.run("test", plan, WALL + ",fault=unplug:80", "--junit", "junit.xml",
                               "-o", "x.json", "--keep-failed", "kept", status=1)
    assert "ERROR  step 2" in output and "unplugged" in messages
    assert read_junit(cli)[1] == ["passed", "error", "skipped"]
    assert json.loads((cli.folder / "x.json").read_text())["passed"] is False
    assert 0 < cli.json("info", "kept/02-step-2.mcap")["frames"] < 10

    cli.run("test", plan, WALL + ",fault=nack:0:9999", "--junit", "junit.xml", "--overwrite",
            status=1)
    assert read_junit(cli)[1] == ["skipped"] * 3 + ["error"]


def test_ctrl_c(cli):
    process = cli.start("test", write(cli, "measure: {frames: 1}", "wait: 86400", "measure:"),
                        "--junit", "junit.xml")
    process.stdout.readline()
    process.send_signal(signal.SIGINT)
    assert "interrupted" in process.communicate(timeout=TIMEOUT)[1] and process.returncode == 1
    assert read_junit(cli)[1] == ["passed", "error", "skipped"]


def test_a_trace_never_replaces_a_file_that_the_plan_names(cli):
    (cli.folder / "mine.yaml").write_text("settings: {}\n")
    (cli.folder / "plan.yaml").write_text(
        "source: virtual:epc660,pace=off\nsteps:\n  - profile: mine.yaml\n"
        "    measure: {frames: 1}\n    expect: {fill_rate: {min: 0.1}}\n")
    cli.refuse(2, "both an input and an output", "test", "plan.yaml", "--trace", "mine.yaml",
               "--overwrite")
    assert (cli.folder / "mine.yaml").read_text() == "settings: {}\n"
