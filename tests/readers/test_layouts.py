"""Files of bare numbers, collections and JSON."""

import json

import pytest

import jsscore
from jsscore import ReadError

JOBS = (((0, 30), (1, 20), (2, 25)), ((2, 40), (0, 10), (1, 0)))
STANDARD = "2 3\n0 30 1 20 2 25\n2 40 0 10 1 0\n"
TIMES, MACHINES = "30 20 25\n40 10 0\n", "1 2 3\n3 1 2\n"
TAILLARD = f"Nb of jobs, Nb of Machines, Time seed\n 2 3 8406 3981 99 90\nTimes\n{TIMES}Machines\n{MACHINES}"
MATRICES = {
    "duration_matrix": [[30, 20, 25], [40, 10, 0]],
    "machines_matrix": [[0, 1, 2], [2, 0, 1]],
}
RECORDS = [
    {"job": job, "operation": step, "machine": machine, "duration": time}
    for job, route in enumerate(JOBS)
    for step, (machine, time) in enumerate(route)
]
LAYOUTS = {
    "standard": STANDARD,
    "commented": "#++\n# instance x\n# jobs, machines\n2 3 # size\n\n0 30 1 20 2 25 // a\n2\t40 0 10 1 0",
    "titled": "A 2x3 instance (Table 1)\n" + STANDARD + "+++ EOF +++\n",
    "from one": "2 3\n1 30 2 20 3 25\n3 40 1 10 2 0\n",
    "ended": "2 3\n0 30 1 20 2 25 -1 -1\n2 40 0 10 1 0 -1 -1\n",
    "semicolons": "0;30;1;20;2;25\n2;40;0;10;1;0\n",
    "floats": "0.0;30.0;1.0;20.0;2.0;25.0\n2.0;40.0;0.0;10.0;1.0;0.0\n",
    "commas": "2,3,,,,\n0, 30, 1, 20, 2, 25\n2,40,0,10,1,0\n",
    "taillard": TAILLARD,
    "taillard bare": f"2\t3\n{TIMES}{MACHINES}",
    "taillard swapped": f"2 3\nMachines\n{MACHINES}Times\n{TIMES}",
    "fjs": "2 3 1\n3 1 1 30 1 2 20 1 3 25\n3 1 3 40 1 1 10 1 2 0\n",
    "fjs, short header": "2 3\n3 1 1 30 1 2 20 1 3 25\n3 1 3 40 1 1 10 1 2 0\n",
    "json matrices": json.dumps({"name": "x", **MATRICES, "metadata": {"optimum": 1}}),
    "json records": json.dumps({"instance": "x", "jobs": 2, "machines": 3, "data": RECORDS[::-1]}),
    "json list": json.dumps(RECORDS, indent=1),
    "json routes": json.dumps(JOBS),
}
SAVED_AS = {
    "plain": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", " \r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
}


@pytest.mark.parametrize("save", SAVED_AS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_is_recognised_however_it_was_saved(read, layout, save):
    assert read(SAVED_AS[save](LAYOUTS[layout])).jobs == JOBS


def test_machines_keep_the_numbers_that_the_file_gave_them(read):
    assert read(LAYOUTS["from one"]).machine_names == ("1", "2", "3")


def test_uneven_rows_revisits_and_a_last_zero_pair(read):
    assert read("2 3\n1 5 1 6 2 1 0 0\n2 7\n").jobs == (((1, 5), (1, 6), (2, 1), (0, 0)), ((2, 7),))


@pytest.mark.parametrize("header", ["2 2 1.5", "2\t5\t2"])
def test_alternatives_in_fjs_and_in_matrices(read, header):
    jobs = (({"options": ((0, 3), (1, 3))},), ((0, 2),))
    assert read(f"{header}\n1 2 1 3 2 3\n1 1 1 2\n").jobs == jobs
    matrices = {"duration_matrix": [[3], [2]], "machines_matrix": [[[0, 1]], [0]]}
    assert read(json.dumps(matrices)).jobs == jobs


def test_matrices_may_release_a_later_operation_and_leave_a_job_undated(read):
    dates = {
        "release_dates_matrix": [[2, 2, 70], [None, 0, 0]],
        "due_dates_matrix": [[None, None, 90], [None] * 3],
    }
    shop = read(json.dumps(MATRICES | dates))
    assert (shop.release_dates, shop.due_dates) == ((2, 0), (90, None))
    assert shop.jobs == ((*JOBS[0][:2], {"options": ((2, 25),), "release": 70}), JOBS[1])
    with pytest.raises(ReadError, match=r"job 0: .* one due date a job"):
        read(json.dumps(MATRICES | {"due_dates_matrix": [[40, 60, 90]] * 2}))


def test_padded_matrices(read):
    shop = read("2 3\n# durations\n41 16 -1\n44 83 8\n# affectations\n2 0 -1\n1 0 2\n")
    assert shop.jobs == (((2, 41), (0, 16)), ((1, 44), (0, 83), (2, 8)))


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (
            f"Prose.\n instance one\n+++\nA title\n1 1\n0 9\n+++\n instance two\n{STANDARD}",
            "one, two",
        ),
        (TAILLARD.replace("30", "31") + TAILLARD, "1, 2"),
        (json.dumps({"a": MATRICES | {"duration_matrix": [[1] * 3] * 2}, "b": MATRICES}), "a, b"),
    ],
    ids=["orlib", "taillard", "json"],
)
def test_a_collection_lists_its_choices(read, text, names):
    assert read(text, instance=2).jobs == read(text, instance=names.split()[1].upper()).jobs == JOBS
    assert read(text, instance=1).jobs != JOBS
    for wanted in (None, 3, "other"):
        with pytest.raises(ReadError, match=f"--instance.*{names}"):
            read(text, instance=wanted)


def test_format_settles_what_fits_two_layouts(read, tmp_path):
    text = "1 3\n1 1 2 5\n"
    with pytest.raises(ReadError, match="--format"):
        read(text)
    assert read(text, format="fjs").jobs == (((1, 5),),)
    assert read(text, format="standard").jobs == (((1, 1), (2, 5)),)
    (tmp_path / "shop.fjs").write_text(text)
    assert jsscore.read(tmp_path / "shop.fjs") == read(text, format="fjs")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "binary"),
        (b"\xd0\xcf\x11\xe0", "save it as xlsx"),
        ("2 3\n0 30 1\n2 40\n", "line 2: 3 numbers"),
        ("2 3\n0 30\n2 4O\n", 'line 3: duration "4O" is not a number'),
        ("2 3\n0 30\n2 -4\n", "line 3: duration -4 is negative"),
        ("2 3\n0 30\n7 4\n", 'line 3: machine "7"'),
        ("2 3\n0 30\n3 4\n", "line 3: machine 3 and machine 0 both occur"),
        ("3 3\n0 30\n1 4\n", "line 1: the header gives 3 jobs"),
        ("2 3\n0 30\n1 4\n2 5\n", "line 4: the header gives 2 jobs"),
        ("3 3\n0 3 1 1 -1 -1\n1 4 -1 -1\n2 5\n", "line 4: .* cut short"),
        ("1000000 100\n0 1\n", "there are 1$"),
        ("999999999999 5\n0 1\n", "the limit is"),
        ("n/a;3;1;2\n0;1;1;5\n1;4;0;2\n", "line 1: .* not a row of numbers"),
        ("0;1;1;5\nx;y;z;2\n1;4;0;2\n", "line 2: .* not a row of numbers"),
        pytest.param("1 1\n" + "0 1\n" * 2_200_000, "the limit of", id="lines"),
        pytest.param("1 1\n" + "0 1 " * 2_300_000, "the limit of", id="numbers"),
        pytest.param("job,machine,time\n" + "a,b,1\n" * 2_200_000, "the limit of", id="rows"),
        ("0,0,2,1\n0,1,0,3\n1,0,1,8\n1,1,2,5\n", "formats read"),
        ("2 3 1.5\n1 2 1 5 4 4\n1 1 2 6\n", 'line 2: machine "4" is not one of the 3'),
        ("n_jobs = 2;\nmachine = [\n 2, 0, 1,\n 1, 2, 0]);\n", "formats read|header gives"),
        ("Shop: Job\nJob: J01\n Oper: W03;1;A\n", "formats read"),
        ('{"jobs": [[[0, 1]]],\n}', "line 2: not valid JSON|line 1: not valid JSON"),
        ('// week 3\n{"jobs": [[[0, 1]]]}', "line 1: not valid JSON: it has a comment"),
        ('{"jobs":\n# two\n[[[0, 1]]]}', "line 2: not valid JSON: it has a comment"),
        (
            "2 3\n0 9 0 3 1 4 2 1\n0 8 1 2 2 1 0 5\n",
            "line 2: each row has 2 number.* before its route",
        ),
        (
            "2 2\n0 9 1 0 3 1 4\n2 8 1 1 2 0 5\n",
            "line 2: .* before its route, such as a release date",
        ),
        ("2 2\n0 3 1 4 19\n1 2 0 5 17\n", "line 2: each row has 1 number.* after its route"),
        pytest.param("job,machine,time" + ",x" * 20_000, "16,384 columns", id="columns"),
        ('{"jobs": [[[0, 1]]], "jobs": []}', "stands twice"),
        ('{"jobs": [[[0, 1]]], "releases": [3]}', '"releases" is none of'),
        ('{"jobs": [[[0, NaN]]]}', "job 0, operation 0"),
        ("[" * 100_000, "nested deeper"),
        (json.dumps({"jobs": 3, "data": RECORDS}), "the records hold 2"),
        (json.dumps(MATRICES | {"setup_times": [1]}), "set-up times"),
        (json.dumps(MATRICES | {"deadlines_matrix": [[1, 2, 3]] * 2}), "not supported"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_broken_files_are_refused_with_place_and_cause(read, content, message):
    with pytest.raises(ReadError, match=f"shop.*({message})"):
        read(content)


WORKERS = "2 3 2\n2 2 1 2 1 50 2 60 3 1 2 7.5 1 2 1 1 40\n1 1 3 1 2 90\n"
# Operations 0, 2, 3 and 5 are one job, in which 3 comes before 0 and 5, and both before 2.
BRANCHES = "6 5 2\n3 0\n3 5\n0 2\n5 2\n1 4\n1 0 10\n2 0 11 1 21\n1 1 12\n1 0 13\n1 1 14\n1 1 15\n"


def by_worker(*ways):
    options = [{"machine": m, "duration": time, "needs": [{"any": [w]}]} for m, w, time in ways]
    return {"options": options}


@pytest.mark.parametrize("save", SAVED_AS)
@pytest.mark.parametrize("format", [None, "fjssp-w"])
def test_workers_have_an_option_for_each_machine_and_worker(read, save, format):
    jobs = [
        [by_worker((0, 0, 50), (0, 1, 60), (2, 1, 7.5)), by_worker((1, 0, 40))],
        [by_worker((2, 1, 90))],
    ]
    expected = jsscore.Instance(jobs, machine_names=["1", "2", "3"], resource_names=["1", "2"])
    assert read(SAVED_AS[save](WORKERS), format=format) == expected


def test_a_file_that_fits_a_plain_layout_and_workers_is_read_as_plain_with_a_warning(read):
    text = "1 2 2\n1 1 1 1 2 5\n"
    with pytest.warns(UserWarning, match="--format fjssp-w"):
        assert read(text).jobs == (((0, 1), (0, 1), (1, 5)),)
    assert read(text, format="fjssp-w").resource_names == ("1", "2")


@pytest.mark.parametrize("save", SAVED_AS)
@pytest.mark.parametrize("format", [None, "birgin"])
def test_the_connected_parts_of_a_graph_are_jobs(read, save, format):
    shop = read(
        SAVED_AS[save]("# Number of jobs: 2\n# Number of machines: 2\n" + BRANCHES), format=format
    )
    branching = [
        (0, 13),
        (0, 10),
        {"options": [(1, 15)], "after": [0]},
        {"options": [(1, 12)], "after": [1, 2]},
    ]
    assert shop == jsscore.Instance([branching, [{"options": [(0, 11), (1, 21)]}, (1, 14)]])
    assert shop.labels["steps"] == (("3", "0", "5", "2"), ("1", "4"))


def test_a_graph_without_arcs_has_a_job_for_each_operation(read):
    assert read("2 0 3\n1 0 5\n1 1 6\n").jobs == (((0, 5),), ((1, 6),))


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (WORKERS, "2 3 2\n", "2 3\n", "1: expected the numbers of jobs, machines and workers"),
        (WORKERS, "2 3 2\n", "3 3 2\n", "1: the header gives 3 jobs"),
        (WORKERS, "2 3 2\n", "2 3 0\n", "1: the header gives no workers"),
        (WORKERS, "2 3 2\n", "2 3 99999\n", "1: the limit is 10,000 workers"),
        (WORKERS, " 1 40", "", "2: the row ends within operation 2"),
        (WORKERS, " 1 40", " 1 40 8", "2: 1 number.* follow the 2 operations"),
        (WORKERS, "1 2 1 1 40", "0", '2: "0" cannot be the number of machines of operation 2'),
        (WORKERS, "3 1 2 90", "3 x 2 90", '3: "x" cannot be the number of workers'),
        (WORKERS, "3 1 2 90", "4 1 2 90", '3: machine "4" is not one of the 3'),
        (WORKERS, "2 90", "3 90", '3: worker "3" is not one of the 2'),
        (WORKERS, "2 90", "0 90", "3: worker 2 and worker 0 both occur"),
        (WORKERS, "90", "9O", '3: duration "9O" is not a number'),
        (WORKERS, "2 60", "1 60", "2: operation 1 has worker 1 on machine 1 twice"),
        (BRANCHES, "6 5 2\n", "", "1: expected the numbers of operations, arcs and machines"),
        (BRANCHES, "6 5 2", "6 4 2", "6: the header gives 4 arcs, and this is one more"),
        (BRANCHES, "6 5 2", "6 6 2", "7: 3 number.*, but this should be arc 6 of 6"),
        (BRANCHES, "1 1 15\n", "", "1: the header gives 6 operations and 5 arcs"),
        (BRANCHES, "1 1 15", "1 1", "12: the row does not hold the options"),
        (BRANCHES, "1 4\n", "1 6\n", '6: operation "6" is not one of the 6'),
        (BRANCHES, "3 5", "2 3", "4: this arc closes a cycle of the operations 0, 2, 3, 0"),
        (BRANCHES, "1 4\n", "4 4\n", "6: .* cycle of the operations 4, 4"),
        (BRANCHES, "1 1 14", "1 7 14", '11: machine "7" is not one of the 2'),
        (BRANCHES, "1 1 14", "1 1 -4", "11: duration -4 is negative"),
        (BRANCHES, "1 21", "0 21", "8: machine 0 is an option twice"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_damaged_workers_and_graphs_are_refused_with_line_and_cause(read, text, old, new, message):
    with pytest.raises(ReadError, match=f"shop.*, line {message}"):
        read(text.replace(old, new))


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(2**28 + 1)
    with pytest.raises(ReadError, match="256 MiB"):
        jsscore.read(tmp_path / "huge")
