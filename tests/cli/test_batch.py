"""--batch, in one process, on workers and on a cluster."""

import json
import os
import socket
from pathlib import Path

import pytest

from benchmarks.batch import model_text
from support.command import lp_solve

OTHERS = {
    "infeasible.lp": "max: x; c: x <= -1;",
    "bad.lp": "max: x",
    "doubtful.lp": "max: x; x <= 5; c: x >= 0; bin x;",
    "free.mps": "NAME\nROWS\n N cost\n G c\nCOLUMNS\n x cost 1 c 1\nRHS\n r c 2\nENDATA\n",
}
GOOD = [f"{number}.lp" for number in range(12)]
FILES = [*GOOD[:6], *OTHERS, "missing.lp", *GOOD[6:]]
DEADLY_READER = """
import os, lpsolve, io
from lpsolve.interfaces.format import Format

class Deadly(Format):
    def read(self, source, context):
        if source.name == "3.lp":
            os._exit(9)
        return lpsolve.read(io.StringIO(source.text))
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    texts = {name: model_text(seed, seed % 2 == 0) for seed, name in enumerate(GOOD)}
    for name, text in (texts | OTHERS).items():
        Path(name).write_text(text)


def alone(name, flags=""):
    return lp_solve(name, flags, "-fmps" * name.endswith(".mps"))


@pytest.mark.parametrize("flags", ["", "-S4 -i", "-S7 -stat", "--relax", "--fast --pool 2"])
def test_each_report_is_the_usual_one(flags):
    output = lp_solve("--batch", flags, *FILES)
    assert output.stdout == "".join(
        f"==> {name} <==\n{alone(name, flags).stdout}" for name in FILES
    )
    assert output.code == 255 and output.stderr.endswith("2 of 17 files failed\n")


def test_the_exit_code_is_the_highest():
    assert lp_solve("--batch", *GOOD)[::2] == (0, "")
    assert lp_solve("--batch 0.lp infeasible.lp 1.lp")[::2] == (2, "")


def test_each_message_names_its_file_once():
    lines = lp_solve("--batch -R doubtful.lp missing.lp").stderr.splitlines()
    assert lines[0].startswith("warning: doubtful.lp") and len(lines) > 4
    assert all(line.count(".lp") == 1 for line in lines[:-1])


def test_json_has_a_line_for_each_file():
    documents = map(json.loads, lp_solve("--batch --json", *FILES).stdout.splitlines())
    for name, document in zip(FILES, documents, strict=True):
        single = alone(name, "--json")
        assert (document.pop("file"), document["exit_code"]) == (name, single.code)
        if single.code == 255:
            assert document["status"] == "error" and document["message"] in single.stderr
        else:
            assert document | {"seconds": 0} == json.loads(single.stdout) | {"seconds": 0}


def test_the_time_limit_holds_for_each_model(endless):
    output = lp_solve("--batch --json -timeout 1", endless, "1.lp")
    limits = [json.loads(line)["limit"] for line in output.stdout.splitlines()]
    assert limits == ["timeout", None]


def test_each_model_has_files_of_its_own():
    assert lp_solve("--batch 0.lp 2.lp -wxlisol csv {}.csv -wfmps {}.mps").code == 0
    assert lp_solve("-fmps 2.lp.mps").objective == alone("2.lp").objective
    assert lp_solve("--batch 0.lp 2.lp -R --start {}.csv").stderr.count("* start") == 2


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("", "at least one"),
        ("0.lp -wlp out.lp", "-wlp needs a file for each model"),
        ("0.lp -wxlisol json out", "-wxlisol needs a file for each model"),
        ("0.lp --compare ''", "excludes --batch"),
    ],
)
def test_bad_usage(flags, cause):
    output = lp_solve("--batch", flags)
    assert output[:2] == (255, "") and cause in output.stderr


def test_a_mathprog_model_keeps_its_own_output():
    pytest.importorskip("swiglpk")
    text = 'var x <= 4; maximize z: x; s.t. c: x >= 0; solve; printf "x is %g\\n", x; end;\n'
    Path("own.mod").write_text(text)
    assert "x is 4\n==> 1.lp <==\n" in lp_solve("--batch own.mod 1.lp").stdout


def test_workers_print_the_same():
    shared = lp_solve("--batch -S4 --workers 2 --log shared.log --save {}.json", *FILES * 4)
    assert json.loads(Path("0.lp.json").read_text())["status"] == "optimal"
    assert shared == lp_solve("--batch -S4", *FILES * 4)
    assert Path("shared.log").read_text().count("Result: ") == 15 * 4


def test_a_file_that_kills_its_worker_fails_alone():
    Path("deadly.py").write_text(DEADLY_READER)
    output = lp_solve("--batch --json --workers 2 --format ./deadly.py", *GOOD)
    statuses = [json.loads(line)["status"] for line in output.stdout.splitlines()]
    assert statuses == ["error" if name == "3.lp" else "optimal" for name in GOOD]
    assert output.code == 255 and "3.lp: its worker was lost" in output.stderr


def test_a_cluster_needs_no_shared_disk(tmp_path):
    distributed = pytest.importorskip("distributed", reason="the extra [dask] is not installed")
    cluster = distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    )
    with cluster, distributed.Client(cluster, set_as_default=False) as client:
        (tmp_path / "elsewhere").mkdir()
        client.run(os.chdir, tmp_path / "elsewhere")
        flags = f"--batch --cluster {cluster.scheduler_address}"
        assert lp_solve(flags, *FILES) == lp_solve("--batch", *FILES)
        assert "excludes -wlp" in lp_solve(flags, "0.lp -wlp {}.out").stderr


def test_without_its_cluster_the_batch_goes_on(monkeypatch):
    cluster = pytest.importorskip("lpsolve_plugins.executors.cluster")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        output = lp_solve(f"--batch --cluster 127.0.0.1:{deaf.getsockname()[1]}", *GOOD)
    assert output[:2] == lp_solve("--batch", *GOOD)[:2]
    assert output.stderr.count("goes on without workers") == 1
