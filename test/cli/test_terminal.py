"""`plan` as a person runs it: its files, its progress bar and Ctrl-C."""

import json
import os
import pty
import signal
import subprocess
import sys

import pytest

from inspection_planner import check_plan, load_plan, save, truss
from inspection_planner.cli import main

GRAPH = truss(panels=40)


@pytest.fixture
def command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(GRAPH, "bridge.yaml")
    return ["plan", "bridge.yaml", "--robots", "7"]


def test_ctrl_c_during_the_bar_prints_and_saves_the_best_plan_so_far(command):
    ours, terminal = pty.openpty()
    program = [sys.executable, "-m", "inspection_planner", *command, "--time-limit", "600"]
    with subprocess.Popen(
        [*program, "--json", "-o", "plan.json"], stdout=subprocess.PIPE, stderr=terminal
    ) as process:
        os.close(terminal)
        shown = b""
        while b"gap" not in shown:
            shown += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        printed = json.loads(process.communicate(timeout=120)[0])
    os.close(ours)
    assert (process.returncode, b"best" in shown) == (0, True)
    assert printed["max_cost"] < printed["cycle_cover_cost"]
    assert check_plan(GRAPH, load_plan("plan.json")) == []


def test_there_is_no_bar_in_a_pipe(command, capsys):
    assert main([*command, "--time-limit", "1"]) == 0
    assert capsys.readouterr().err == ""


def test_each_file_is_written(command):
    files = ["--plot", "a.svg", "--report", "a.html", "--csv", "a.csv"]
    assert main([*command, "--no-improve", *files]) == 0
    assert sorted(os.listdir()) == ["a.csv", "a.html", "a.svg", "bridge.yaml"]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--plot", "a.jpg"], "must end in .png"),
        (["--report", "nowhere/a.html"], "its folder does not exist"),
        (["--csv", "bridge.yaml"], "already reads or writes"),
        (["--csv", "a", "-o", "./a"], "already reads or writes"),
    ],
)
def test_a_file_that_cannot_be_written_is_refused_before_the_search(command, capsys, flags, words):
    assert main([*command, "--time-limit", "600", *flags]) == 2
    assert words in capsys.readouterr().err


def test_a_full_disk_costs_neither_the_table_nor_the_other_files(command, capsys):
    assert main([*command, "--no-improve", "--csv", "/dev/full", "--report", "a.html"]) == 2
    printed = capsys.readouterr()
    assert "Longest tour" in printed.out
    assert "/dev/full: cannot be written" in printed.err
    assert os.path.exists("a.html")
