"""Files as people save them, and the limits on what is taken."""

import bz2
import gzip
import io
import lzma
import os
import signal
import threading
import tracemalloc

import pytest

import lpsolve
from lpsolve import FileError, ParseError, registry
from lpsolve.files import limits
from lpsolve.interfaces.format import Format, FormatContext, Source
from support.same_model import meaning, read_text, written

LP = "/* café */\nmax: 3 crème - 2 y;\nmélange: crème + y <= 4;\n-1 <= crème - y <= 2;\nint y;\n"

SAVINGS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-le"),
    "utf-16 big-endian": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "lone cr": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "ctrl-z": lambda text: text.encode() + b"\x1a",
    "decomposed accents": lambda text: text.replace("è", "e\u0300").encode(),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "minus signs": lambda text: text.replace("-", "\u2212").replace("<=", "\u2264").encode(),
    "dashes in windows-1252": lambda text: text.replace("-", "\u2013").encode("cp1252"),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.mark.parametrize("format", ["lp", "mps", "fmps"])
@pytest.mark.parametrize("saving", SAVINGS)
def test_every_way_of_saving_gives_the_same_model(format, saving):
    text = written(read_text(LP)[0], format)[0]
    model, warnings = read_text(SAVINGS[saving](text), format)
    assert (model.column_names, model.row_name(0), warnings) == (("crème", "y"), "mélange", [])
    assert meaning(model) == meaning(read_text(text, format)[0])


def test_one_line_in_an_old_encoding_does_not_garble_the_others():
    data = "max: crème;\n".encode() + "crème <= 4;\n".encode("cp1252")
    assert read_text(data)[0].column_upper.tolist() == [4]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (gzip.compress(LP.encode(), mtime=0)[:-12], "cannot unpack"),
        (b"\x1f\x8b" + b"\xff" * 40, "cannot unpack"),
        (b"PK\x03\x04\0\0", "zip archive"),
        (b"{\\rtf1 max: x;}", "rich text"),
        (b"max: x;\n\x7fELF\0\0\0", "not a text file"),
        (LP.encode("utf-16")[:-1], "damaged"),
    ],
    ids=["cut gzip", "bad gzip", "zip", "rtf", "binary", "cut UTF-16"],
)
def test_what_is_not_text_is_named(data, words):
    with pytest.raises(FileError, match=words):
        read_text(data)


def test_paths_that_cannot_be_read(tmp_path):
    for path, words in ((tmp_path / "none.lp", "No such file"), (tmp_path, "directory")):
        with pytest.raises(FileError, match=words):
            lpsolve.read(path)


def test_an_endless_device_is_refused_at_once():
    with pytest.raises(ParseError, match="not a text file"):
        lpsolve.read("/dev/zero")


def test_a_named_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    feeder = threading.Thread(target=(tmp_path / "pipe").write_bytes, args=[LP.encode()])
    feeder.start()
    assert lpsolve.read(tmp_path / "pipe").num_rows == 2
    feeder.join()


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    with open(tmp_path / "hollow.lp", "wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(FileError, match="limit of 4 GiB"):
        lpsolve.read(tmp_path / "hollow.lp")


def test_a_file_that_swells_absurdly_is_refused_early(monkeypatch):
    monkeypatch.setattr(limits, "FREELY_UNPACKED_BYTES", 2**20)
    packed = gzip.compress(b" " * 2**22) * 50
    tracemalloc.start()
    try:
        with pytest.raises(FileError, match="200 times its size"):
            read_text(packed)
        assert tracemalloc.get_traced_memory()[1] < 2**22 * 20
    finally:
        tracemalloc.stop()


def test_warnings_are_capped_and_the_rest_counted():
    warnings = read_text("max: x;\n" + "".join(f"int y{i};\n" for i in range(1000)))[1]
    assert len(warnings) == limits.MAX_WARNINGS + 1
    assert warnings[-1].endswith("and 980 more warnings")


def test_messages_carry_no_control_characters():
    with pytest.raises(ParseError) as caught:
        read_text("max: x \x1b[2J;")
    assert "\x1b" not in str(caught.value)


@pytest.mark.parametrize(
    ("text", "format", "flag"),
    [
        ("Minimize\n obj: x\nSubject To\n c: x >= 1\nEnd\n", "lp", "-rxli xli_CPLEX"),
        ('{"columns": []}', "fmps", "-rxli xli_json"),
        ("c flow\np min 2 1\na 1 2 0 4 1\n", "lp", "-rxli xli_DIMACS"),
        ("NAME\nROWS\n N  cost\nCOLUMNS\nENDATA\n", "lp", "-mps"),
        ("NAME\nROWS\n N  a b\nCOLUMNS\nENDATA\n", "fmps", "-mps"),
        (LP, "fmps", "-lp"),
    ],
)
def test_another_format_gets_the_flag_that_reads_it(text, format, flag):
    with pytest.raises(ParseError) as caught:
        read_text(text, format)
    assert caught.value.hint.endswith(f"read it with {flag}")


def test_a_slip_in_an_lp_file_is_not_taken_for_another_format():
    with pytest.raises(ParseError) as caught:
        read_text("max 3 x + (y);\nx <= 1;\n")
    assert "parentheses" in caught.value.hint


@pytest.mark.parametrize(
    ("format", "start", "filler", "end"),
    [("lp", "max: x;", "int x;\n", "int y;"), ("fmps", "ROWS\n N c\nRHS\n", " c 1\n", " y 1\n")],
)
def test_ctrl_c_is_noticed_while_reading(format, start, filler, end):
    """A timer stands in for the key. Unnoticed, it would only fire after the warning at the end."""
    reader = registry.create(registry.Kind.FORMAT, format, Format)
    source = Source("long", (start + filler * 2 * 10**6 + end).encode())
    warned = {}
    context = FormatContext((), None, warned.__setitem__, print)
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.005)
        with pytest.raises(KeyboardInterrupt) as caught:
            reader.read(source, context)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
    assert not warned
    assert caught.traceback[-1].name.endswith("advance")


@pytest.mark.parametrize("separator", [" >= 1;\n", " "], ids=["rows", "terms on one line"])
def test_a_million(separator):
    terms = separator.join(f"+x +y{i % 50000}" for i in range(10**6))
    model = lpsolve.read(io.BytesIO(f"min: ;\n{terms} >= 1;".encode()))
    assert (model.num_columns, model.matrix.value.sum()) == (50001, 2 * 10**6)
