"""Parsing keeps values as typed and refuses what is ambiguous, with or without libyaml."""

import contextlib

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from inspection_planner import InputError
from inspection_planner.formats import document
from inspection_planner.formats.document import parse_document
from inspection_planner.formats.site_file import graph_from_data


@pytest.fixture(params=["installed", "python"])
def parser(request, monkeypatch):
    if request.param == "python":
        monkeypatch.setattr(document, "_PARSER", yaml.BaseLoader)


def test_values_stay_as_typed(parser):
    typed = ["007", "1e3", "no", "1.10", "2024-01-02", "0x1F"]
    assert parse_document(f"[{', '.join(typed)}]") == typed
    assert parse_document("[1.10, 1e3]", json_only=True) == ["1.10", "1e3"]


def test_anchors_and_merges_share_settings(parser):
    parsed = parse_document("- &first {a: 1, b: &two 2}\n- {a: 3, <<: *first, c: *two}\n---\n")
    assert parsed[1] == {"a": "3", "b": "2", "c": "2"}


NESTED_ALIASES = "a0: &a0 [x, x]\n" + "".join(
    f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(30)
)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("# nothing\n", "empty"),
        ("a: 1\nb:\n  c: 1\n  c: 2", "'c' is repeated in the mapping that starts on line 3"),
        ('{"a": 1, "a": 2}', "'a' is repeated"),
        ("a:\n\t- b", "line 2.*not tabs"),
        ("a: [1, 2\nb: 3", "line 2.*starts on line 1"),
        ("a: 1\n---\na: 2", "2 documents"),
        ("```yaml\na: 1\n```", "Markdown"),
        ("a:\xa01\nb: 2", "no-break spaces"),
        ("a: &a [*a]", "alias"),
        ("[a]: 1", "key must be a word"),
        ("a: 1\nb: \x7f", "line 2"),
        pytest.param("a: " + "[" * 100, "nested", id="deep YAML"),
        pytest.param("[" * 100_000, "nested", id="deep JSON"),
        pytest.param(NESTED_ALIASES, "aliases repeat", id="nested aliases"),
    ],
)
def test_faults_name_their_cause(parser, text, message):
    with pytest.raises(InputError, match=message):
        parse_document(text)


def test_a_json_fault_is_told_in_json_terms():
    with pytest.raises(InputError, match=r"line 2, column 1: not valid JSON"):
        parse_document('{"a": 1\n"b": 2}', json_only=True)
    with pytest.raises(InputError, match="remove the comma"):
        parse_document('{"a": 1,\n}', json_only=True)


PIECES = [*"[]{},\"'\n\t#!?|>%\\é\x85", ": ", "- ", "  ", "&a ", "*a ", "<<", "---", "~", "1e999"]
PIECES += ["sites", "edges", "name", "position", "x", "-1", "format_version", '"\\ud800"']


@given(st.lists(st.sampled_from(PIECES), max_size=20).map("".join), st.booleans())
def test_only_input_errors_escape(text, json_only):
    with contextlib.suppress(InputError):
        assert graph_from_data(parse_document(text, json_only=json_only)).speed > 0
