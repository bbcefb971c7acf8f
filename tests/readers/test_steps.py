"""Branches, transfer batches, earliest starts and costs in the table of operations."""

import pytest

from jsscore import ReadError
from jsscore.model.composition import jobs_of
from readers.test_tables import xlsx

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
LINKED = "job,step,machine,time,after step\n"
BATCHED = "job,step,machine,quantity,time per piece,setup,transfer batch\n"


def of_steps(shop, field):
    return [getattr(each, field) for each in jobs_of(shop)[0].operations]


def test_linked_steps_may_stand_in_any_order(read):
    shop = read(LINKED + "A,Join,M,1,Left; Right\nA,Pack,M,1,\nA,Right,M,1,none\nA,Left,M,1,-\n")
    assert of_steps(shop, "label") == ["Right", "Left", "Join", "Pack"]
    assert of_steps(shop, "after") == [None, (), (0, 1), None]


@pytest.mark.parametrize(
    "cell", ["10;20", '"10, 20"', '"10,20"', "10 20", "0010|0020", "10+20", "10.0;20.0"]
)
def test_a_list_of_steps_as_people_type_it(read, cell):
    shop = read(LINKED + f"A,10,M,1,\nA,20,M,1,0\nA,30,M,1,{cell}\n")
    assert of_steps(shop, "after") == [None, (), (0, 1)]


def test_links_that_make_a_chain_change_nothing(read):
    chain = read("job,step,machine,time\nA,1,M,1\nA,2,N,2\n")
    assert read(LINKED + "A,2,N,2,1\nA,1,M,1,\n") == chain


def test_a_long_chain_of_links_needs_no_recursion(read):
    rows = "".join(f"A,{step},M,1,{step + 1}\n" for step in range(1, 5000))
    assert of_steps(read(LINKED + rows + "A,5000,M,1,\n"), "label")[0] == "5000"


@pytest.mark.parametrize(
    ("table", "overlap"),
    [
        (BATCHED + "A,1,M,100,2,15,10\nA,2,N,100,1,30,\n", (35, 10)),
        (BATCHED + "A,1,M|O,100,2|3,0,10\nA,2,N|O,100,1|4,0,\n", (30, 40)),
        (BATCHED + "A,1,M,100,2,15,100\nA,2,N,100,1,30,10\n", None),
        ("job,machine,quantity,duration,transfer batch\nA,M,100,200,10\nA,N,100,50,\n", (20, 5)),
    ],
)
def test_a_transfer_batch_is_the_set_up_and_a_batch_here_and_a_batch_there(read, table, overlap):
    assert of_steps(read(table), "overlap") == [overlap, None]


def test_a_transfer_batch_follows_each_orders_quantity(read):
    routings = [
        ["product", "machine", "duration", "transfer batch"],
        ["P", "M", 8, 2],
        ["P", "N", 4],
    ]
    shop = read(
        xlsx(Plan=routings, Orders=[["order", "product", "qty"], ["A", "P", 8], ["B", "P", 2]])
    )
    assert [job.operations[0].overlap for job in jobs_of(shop)] == [(2, 1), None]


@pytest.mark.parametrize(
    ("cells", "release", "own"),
    [((5, ""), 5, [0, 0]), ((5, 5), 5, [0, 0]), (("", 7), 0, [0, 7]), ((5, 7), 5, [0, 7])],
)
def test_an_earliest_start_holds_for_its_step_and_the_first_for_the_job(read, cells, release, own):
    shop = read("job,machine,time,earliest start\nA,M,1,{}\nA,N,1,{}\n".format(*cells))
    assert (shop.release_dates, of_steps(shop, "release")) == ((release,), own)


@pytest.mark.parametrize(
    ("heading", "cell", "costs"),
    [
        ("cost", 2, [47, 2]),
        ("cost ($)", "$1,200.50", [1245.5, 1200.5]),
        ("cost", "3 €|4 €", [48, 4]),
        ("cost per piece", 2, [65, 20]),
    ],
)
def test_a_rows_cost_and_its_machines_add_up(read, heading, cell, costs):
    plan = [["job", "machine", "duration (min)", "qty", heading], ["A", "M|N", 90, 10, cell]]
    shop = read(xlsx(Plan=plan, Machines=[["machine", "cost (€/h)"], ["M", 30], ["N"]]))
    assert [option.cost for option in of_steps(shop, "options")[0]] == costs


def test_a_machine_may_still_be_called_as_a_tool_is(read):
    assert read("job,Mould,Trim\nA,3,2\nB,1,4\n").machine_names == ("Mould", "Trim")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (LINKED + "A,10,M,1,30\nA,20,M,1,10\nA,30,M,1,20\n", 'line 2: column "after step": .* cycle: "10" after "30" after "20" after "10"'),
        (LINKED + "A,10,M,1,10\n", 'cycle: "10" after "10"'),
        (LINKED + "A,10,M,1,\nA,20,M,1,15\n", 'line 3: column "after step": step "15" of "A" is unknown; there are "10", "20"'),
        (LINKED + "A,Cut,M,1,\nA,Weld,M,1,Cut\nA,Cut,M,1,\n", 'step "Cut" of "A" stands twice'),
        (LINKED + "A,1,M,1,\nA,2,M,1,1\nA,2,N,1,none\n", "line 4: .* another option of this step follows other"),
        ("job,machine,time,after step\nA,M,1,\nA,N,1,1\n", "needs a column that names each step"),
        ("job,machine,time,transfer batch\nA,M,1,5\nA,N,1,\n", 'line 2: column "transfer batch": it needs a quantity'),
        (BATCHED + "A,1,M,9,1,0,-2\n", "line 2: transfer_batch .* is negative"),
        ("job,machine,time,cost\nA,M,1,cheap\n", 'line 2: cost "cheap" is not a number'),
        ("job,machine,time,cost\nA,M|N,1,1|2|3\n", 'line 2: column "cost": 3 costs for 2 machines'),
        (xlsx(Plan=[["job", "machine", "time"], ["A", "M", 1]], Machines=[["machine", "cost per hour"], ["M", 9]]), '"Machines", row 2: .* give --unit'),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)  # fmt: skip
def test_bad_input_is_refused_with_its_place_and_cause(read, table, message):
    with pytest.raises(ReadError, match=message):
        read(table)
