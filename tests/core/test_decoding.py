"""A file gives the same text however an editor saved it."""

import codecs
import gzip

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from modc.core.decoding import decode
from modc.core.errors import ModelError

TEXT = "// Fæhn’s “model” – 5 €\nvar y;\n\tmodel; y = 1; end;\n"
WIDE = ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", *WIDE])
def test_encodings_and_newlines(encoding, newline):
    assert decode(TEXT.replace("\n", newline).encode(encoding), "m.mod") == TEXT


@pytest.mark.parametrize("encoding", ["utf-8", *WIDE])
def test_byte_order_marks(encoding):
    assert decode(("\ufeff" + TEXT).encode(encoding), "m.mod") == TEXT


@pytest.mark.parametrize("encoding", WIDE)
def test_unmarked_wide_text_that_starts_with_a_chinese_comment(encoding):
    text = "// 一般均衡模型的参数与变量\nvar y;\n"
    assert decode(text.encode(encoding), "m.mod") == text


def test_bytes_that_windows_leaves_undefined_are_latin_1():
    assert decode(b"// \x81\xe9", "m.mod") == "// \x81é"


def test_a_file_joined_from_two_encodings():
    data = "// é\n".encode("latin-1") + codecs.BOM_UTF8 + "y = −1;".encode()
    assert decode(data, "m.mod") == "// é\ny = −1;"


@pytest.mark.parametrize("ending", [b"\x1a", b"\x1a\r\n", b"\x1a\x1a"])
def test_a_final_control_z_is_dropped(ending):
    assert decode(b"var y;\r\n" + ending, "m.mod") == "var y;\n"


def test_an_empty_file():
    assert decode(b"", "m.mod") == ""


def test_a_stray_control_character_does_not_make_a_file_binary():
    assert decode(b"// coe\x0ecient\n", "m.mod") == "// coe\x0ecient\n"


@pytest.mark.parametrize(
    "data",
    [gzip.compress(TEXT.encode() * 9, mtime=0), bytes(100), bytes(range(1, 256)), b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"],
)
def test_binary_files_are_refused(data):
    with pytest.raises(ModelError, match="binary") as caught:
        decode(data, "m.mod")
    assert caught.value.file == "m.mod"


def test_truncated_utf_16_names_the_line():
    with pytest.raises(ModelError, match="UTF-16") as caught:
        decode("var y;\nvar x;".encode("utf-16")[:-1], "m.mod")
    assert caught.value.line == 2


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.binary(max_size=40))
def test_any_bytes_give_clean_text_or_an_error(data):
    try:
        text = decode(data, "m.mod")
    except ModelError as fault:
        assert fault.file == "m.mod"
    else:
        assert b"\r" not in text.encode("utf-8") and "\0" not in text
