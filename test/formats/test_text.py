"""Text survives however it was saved, and a failed write loses nothing."""

import os

import pytest

from inspection_planner import InputError
from inspection_planner.formats import text
from inspection_planner.formats.text import read_text, write_file

SAMPLE = "name: Brücke – €\nspeed: 2\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_common_encodings_and_line_ends_give_the_same_text(tmp_path, encoding, newline):
    (tmp_path / "f").write_bytes(SAMPLE.replace("\n", newline).encode(encoding))
    assert read_text(tmp_path / "f") == SAMPLE


def test_a_code_page_is_never_guessed_silently(tmp_path, caplog):
    (tmp_path / "f").write_bytes(SAMPLE.encode("cp1252"))
    read_text(tmp_path / "f")
    assert "Windows-1252" in caplog.text


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("é\n".encode() + "é\n".encode("cp1252"), "line 2 is not valid utf-8"),
        (b"PK\x03\x04 an archive", "is not a text file"),
        (SAMPLE.encode("utf-16")[:-1], "not valid utf-16"),
    ],
)
def test_damaged_text_is_refused_with_its_place(tmp_path, data, message):
    (tmp_path / "f").write_bytes(data)
    with pytest.raises(InputError, match=message):
        read_text(tmp_path / "f")


def test_an_unreadable_or_oversized_file_is_named(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="absent: cannot be read: no such file"):
        read_text(tmp_path / "absent")
    with pytest.raises(InputError, match="is a directory"):
        read_text(tmp_path)
    monkeypatch.setattr(text, "MAX_FILE_BYTES", 3)
    (tmp_path / "big").write_text("four")
    with pytest.raises(InputError, match="big: is larger than the limit"):
        read_text(tmp_path / "big")


def test_a_failed_write_keeps_the_old_file_and_leaves_no_litter(tmp_path, monkeypatch):
    def disk_full(descriptor):
        raise OSError(28, "No space left on device")

    write_file(tmp_path / "f", "old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match="cannot be written: no space"):
        write_file(tmp_path / "f", "new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"f": "old"}


def test_overwriting_keeps_links_and_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(0o600)
    link.symlink_to(real)
    write_file(link, "new")
    assert (real.read_text(), real.stat().st_mode & 0o777, link.is_symlink()) == (
        "new",
        0o600,
        True,
    )
