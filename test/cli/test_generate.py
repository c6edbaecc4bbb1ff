"""`inspection-planner generate`, and how the program behaves in a pipeline."""

import os
import subprocess
import sys

import pytest

from inspection_planner import load, truss
from inspection_planner.cli import main


@pytest.mark.parametrize(("name", "flags"), [("a.yaml", []), ("a.json", ["--json"])])
def test_printed_and_written_bridges_are_the_one_asked_for(tmp_path, capsys, name, flags):
    command = ["generate", "Howe", "--sites", "60", "--depots", "3", "--panel-length", "4"]
    assert main([*command, *flags]) == 0
    assert main([*command, "-o", str(tmp_path / name)]) == 0
    assert capsys.readouterr().out == (tmp_path / name).read_text()
    assert load(tmp_path / name) == truss("howe", sites=60, depots=3, panel_length=4)


def test_a_missing_folder_is_bad_input(tmp_path, capsys):
    assert main(["generate", "-o", str(tmp_path / "absent/a.yaml")]) == 2
    assert "a.yaml: cannot be written" in capsys.readouterr().err


@pytest.mark.parametrize("panels", ["2", "200"])
def test_a_closed_pipe_ends_the_program_quietly(panels):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "inspection_planner", "generate", "--panels", panels]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, timeout=120)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")
