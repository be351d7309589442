"""Output replaces a file whole or not at all."""

import gzip
import os
import resource
import stat
import subprocess
import sys
import threading

import pytest

import lpsolve
from lpsolve import FileError
from lpsolve.files.output import write_text
from support.models import make_model


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "old.txt"
    path.write_text("old")
    return path


def assert_untouched(old):
    assert (old.read_text(), list(old.parent.iterdir())) == ("old", [old])


@pytest.mark.parametrize("failure", [KeyboardInterrupt, MemoryError, lpsolve.ModelError])
def test_a_failure_leaves_the_old_file(old, failure):
    def pieces():
        yield "new" * 10**5
        raise failure

    with pytest.raises(failure):
        write_text(old, pieces())
    assert_untouched(old)


def test_running_out_of_room_leaves_the_old_file(old):
    limit = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limit[1]))
    try:
        with pytest.raises(FileError, match="too large"):
            write_text(old, ["new" * 1000])
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limit)
    assert_untouched(old)


def test_permissions_and_symbolic_links_are_kept(old):
    old.chmod(0o640)
    link = old.with_name("link")
    link.symlink_to(old.name)
    write_text(link, ["né", "w"])
    assert (link.is_symlink(), old.read_bytes()) == (True, "néw".encode())
    assert stat.S_IMODE(old.stat().st_mode) == 0o640


@pytest.mark.skipif(os.geteuid() == 0, reason="root may write to any file")
def test_a_read_only_file_is_not_replaced(old):
    old.chmod(0o444)
    with pytest.raises(FileError, match="Permission denied"):
        write_text(old, ["new"])
    assert_untouched(old)


def test_a_named_pipe_is_written_directly(tmp_path):
    pipe, received = tmp_path / "pipe", []
    os.mkfifo(pipe)
    reader = threading.Thread(target=lambda: received.append(pipe.read_text()))
    reader.start()
    write_text(pipe, ["new"])
    reader.join()
    assert (received, pipe.is_fifo()) == (["new"], True)


def test_a_closed_pipe_stays_a_broken_pipe_error():
    reading, writing = os.pipe()
    os.close(reading)
    with pytest.raises(BrokenPipeError):
        write_text(f"/dev/fd/{writing}", ["new"])
    os.close(writing)


def test_redirected_standard_output_keeps_what_was_printed(old):
    code = (
        "from lpsolve.files.output import write_text as w; print(1); w('/dev/fd/1', '2'); print(3)"
    )
    with old.open("a") as stdout:
        subprocess.run([sys.executable, "-c", code], stdout=stdout, check=True)
    assert old.read_text() == "old1\n23\n"


@pytest.mark.parametrize("name", ["missing/new.lp", ".", "missing/"])
def test_paths_that_cannot_be_written(tmp_path, name):
    with pytest.raises(FileError, match="cannot write"):
        write_text(f"{tmp_path}/{name}", ["new"])
    assert list(tmp_path.iterdir()) == []


def test_the_suffix_chooses_format_and_packing(tmp_path):
    model = make_model([1, 2], [[3, 4]], 5)
    for name in ("a.lp", "a.mps", "a.fmps", "a.mps.gz", "a.lp.bz2", "a.lp.xz", "a"):
        lpsolve.write(model, tmp_path / name)
        assert lpsolve.read(tmp_path / name).matrix.value.tolist() == [3, 4]
    assert (
        gzip.decompress((tmp_path / "a.mps.gz").read_bytes()) == (tmp_path / "a.mps").read_bytes()
    )
    with pytest.raises(FileError, match="name a format"):
        lpsolve.write(model, tmp_path / "a.unknown")
