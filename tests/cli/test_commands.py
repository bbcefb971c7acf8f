import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import jsscore
from jsscore.search.simd import AVAILABLE

QUICK = ("--seed", 1, "--evaluations", 200_000)


def test_the_table_marks_both_ends_and_the_balanced_choice(cli):
    run = cli("solve", "ft06", *QUICK)
    lines = [" ".join(line.split()) for line in run.out.splitlines()]
    assert (run.code, run.err) == (0, "")
    ends = {"1 55 50.17 best makespan", "5 64 44.17 best mean flow time"}
    assert {*ends, "3 58 46.67 balanced, chosen"} <= set(lines)


def test_the_point_that_was_written_is_the_one_that_a_replan_follows(cli):
    out = cli("solve", "ft06", *QUICK, "--out", "o", "--point", 2).out
    assert "2 57 49.50 chosen" in " ".join(out.split())
    old = jsscore.Result.load("o/result.json")
    assert old.chosen == 2
    run = cli("solve", "ft06", *QUICK, "--replan", "o/result.json", "--now", 99, "--json")
    assert json.loads(run.out)["front"][0]["starts"] == old.front[1].starts


def test_json_is_one_document_that_check_accepts_until_it_is_changed(cli):
    document = json.loads(cli("solve", "ft06", "--json", *QUICK).out)
    assert (document["format"], document["method"], document["seed"]) == (1, "fast", 1)
    assert document["front"][0]["values"] == [55, 301 / 6]
    Path("r.json").write_text(json.dumps(document))
    assert cli("check", "r.json").code == 0
    document["front"][1]["starts"][0][1] = 0
    Path("r.json").write_text(json.dumps(document))
    run = cli("check", "r.json")
    assert run.code == 1
    assert 'point 2: job "0", operation 1 starts at 0' in run.out


def test_flags_reach_the_settings(cli):
    flags = "--method paper --cooling geometric --alpha 0.7 --moves-per-level 9 --start spt --trace"
    pair = "--objectives max_tardiness,mean_earliness --due-factor 1.5"
    document = json.loads(cli("solve", "ft06", "--json", *flags.split(), *pair.split()).out)
    assert document["instance"]["due_dates"][0] == 39
    assert {"alpha": 0.7, "moves_per_level": 9, "start": "spt"}.items() <= document[
        "settings"
    ].items()
    assert document["trace"][0]["objective"] == "mean_earliness"


def test_a_written_result_serves_as_a_warm_start(cli):
    first = json.loads(cli("solve", "ft10", "--out", "a/b", "--json", *QUICK).out)
    again = cli("solve", "ft10", "--warm-start", "a/b/result.json", "--evaluations", 1, "--json")
    assert json.loads(again.out)["front"] == first["front"]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("solve la99", "did you mean"),
        ("solve la2", "did you mean la02?"),
        ("solve missing.csv", "missing.csv: cannot be read"),
        ("solve .", "cannot be read"),
        ("solve ft06 --time-limit soon", "time_limit must be"),
        ("solve ft06 --threads 0", "threads must be"),
        ("solve ft06 --due-factor -1", "negative"),
        ("solve ft06 --objectives makespan,tardy_jobs", "--due-factor"),
        ("solve ft06 --nonsense", "--nonsense"),
        ("solve ft06 --time-limit 99999 --out file/out", "cannot be written"),
        ("solve ft06 --time-limit 99999 --out file", "it is a file"),
        ("plan ft06", "--out"),
        ("plan ft06 --out file", "it is a file"),
        ("plan ft06 --out p --what-if", "p holds no plan"),
        ("plan ft06 --out p --what-if --change-price 1", "leave out --change-price"),
        ("plan ft06 --out p --begun file", "give --now"),
        ("choose p 1", "p holds no plan"),
        ("choose p first", "not a valid integer"),
        ("solve ft06 --freeze 8", "--freeze goes with --replan"),
        ("check file", "not valid JSON"),
        ("convert ft06", "--to"),
        ("batch ft06 --runs 0 --store s", "runs must be"),
        ("batch ft06 --runs 1 --store file", "not a jsscore store"),
        ("batch ft06 --runs 1 --store s --vary beta", "NAME=V1,V2"),
        ("batch ft06 --runs 1 --store s --vary beta=1,2", "belongs to method paper"),
        ("summary missing", "cannot be opened"),
    ],
)
def test_bad_input_exits_2_with_one_line(cli, command, message):
    Path("file").write_text("text")
    run = cli(*command.split())
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert message in run.err


def test_names_stay_text_in_the_terminal(cli, hostile_result):
    hostile_result.save("r.json")
    out = cli("solve", "r.json", "--evaluations", 10).out
    assert out.startswith("[bold]</title><script>")
    assert "\x1b" not in out


def test_convert_notes_what_the_standard_format_drops(cli, root):
    run = cli("convert", root / "examples/workshop.csv", "--to", "standard")
    assert run.out.splitlines()[:2] == ["6 5", "4 2 2 3 3 2.5 1 4"]
    assert "due" in run.err


def test_instances_lists_all_with_bounds(cli):
    rows = [line.split() for line in cli("instances").out.splitlines()]
    assert ["ta41", "30", "20", "1926", "2005"] in rows
    assert jsscore.instances().keys() <= {row[0] for row in rows}


def test_bench_has_a_row_for_each_backend_and_path(cli):
    out = cli("bench", "ft06", "--time-limit", 0.01).out
    assert all(name in out for name in ("paper, python", "paper, compiled", *AVAILABLE))


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_bar_and_ctrl_c_the_front_so_far():
    terminal, inner = os.openpty()
    command = [sys.executable, "-m", "jsscore", "solve", "ta21", "--json", "--time-limit", "600"]
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=inner, env=environment
    ) as process:
        os.close(inner)
        shown = b""
        while b"points" not in shown:
            shown += os.read(terminal, 4096)
        process.send_signal(signal.SIGINT)
        document = json.load(process.stdout)
    os.close(terminal)
    assert process.returncode == 130
    assert document["interrupted"]
    assert document["front"]


def test_help_puts_the_everyday_options_first_and_the_papers_apart(cli):
    everyday, published = cli("solve", "--help").out.split("The published method")
    assert all(flag in everyday for flag in ("--objectives", "--time-limit", "--out", "--seed"))
    assert "--beta" not in everyday
    assert sum(line.startswith("  --") for line in published.splitlines()) == 14


def test_a_broken_matplotlib_costs_only_the_pictures(cli):
    command = [sys.executable, "-m", "jsscore", "solve", "ft06", "--evaluations", "9", "--out", "o"]
    run = subprocess.run(
        command, env=os.environ | {"MPLBACKEND": "nonsense"}, capture_output=True, text=True
    )
    assert (run.returncode, "gantt.png: cannot be made" in run.stderr) == (2, True)
    assert cli("check", "o/result.json").code == 0
    assert Path("o/report.html").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_spells_out_what_it_cannot_show(cli):
    Path("Łódź.csv").write_text("job,machine,time\nA,x,1\n")
    terminal, inner = os.openpty()
    command = [sys.executable, "-m", "jsscore", "solve", "Łódź.csv"]
    run = subprocess.run(command, stdout=inner, env=os.environ | {"PYTHONIOENCODING": "latin-1"})
    shown = os.read(terminal, 4096).decode("latin-1")
    os.close(inner)
    os.close(terminal)
    assert (run.returncode, shown.startswith(r"\u0141ód\u017a: 1 jobs")) == (0, True)


def test_without_its_core_the_package_says_how_to_build_it(root):
    code = f"import sys; sys.path.insert(0, {str(root / 'python')!r}); import jsscore"
    run = subprocess.run([sys.executable, "-S", "-c", code], capture_output=True, text=True)
    assert "compiled core is missing" in run.stderr.splitlines()[-1]
    assert "pip install" in run.stderr.splitlines()[-1]
