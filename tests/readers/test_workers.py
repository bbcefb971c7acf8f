"""Workers and tools in a planner's tables."""

import datetime

import pytest

import jsscore
from jsscore import ReadError
from jsscore.model.composition import jobs_of, resources_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
MONDAY = datetime.datetime(2027, 1, 4)
PLAN = "job,machine,duration (h)\nA,Lathe,4\nB,Mill,3"
WORKERS = "worker,skills\nAnn,Lathe|welding\nBen,Lathe|Mill|crane\nCem,welding|crane"
SHIFTS = "shift,days,from,to\nearly,Mon,6:00,14:00\nlate,Mon,14:00,22:00\nday,Mon,8:00,16:00"


@pytest.fixture
def tables(tmp_path_factory):
    """Reads a folder with a CSV file for each title."""

    def read(**texts):
        folder = tmp_path_factory.mktemp("shop")
        for title, text in texts.items():
            (folder / f"{title}.csv").write_text(text, "utf-8")
        return jsscore.read(folder, origin=MONDAY, unit="hour")

    return read


def needs(shop, job=0, option=0):
    """Of a job's first operation, as "Ann|Ben", with ":t" where it is attended for a time."""
    operation = jobs_of(shop)[job].operations[0]
    return [
        "|".join(shop.resource_names[each] for each in need.resources)
        + ("" if need.attended is None else f":{need.attended}")
        for need in operation.needs + operation.options[option].needs
    ]


def hours(shop, part="open"):
    return {r.name: r.calendar and getattr(r.calendar, part) for r in resources_of(shop)}


def lathe(**cells):
    quoted = ",".join(f'"{cell}"' for cell in cells.values())
    return f"job,machine,duration (h),{','.join(cells)}\nA,Lathe,4,{quoted}".replace("_", " ")


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"worker": ""}, ["Ann|Ben"]),
        ({"worker": "cem"}, ["Cem"]),
        ({"worker": "Ann, Ben"}, ["Ann|Ben"]),
        ({"worker": "Ann + Ben"}, ["Ann", "Ben"]),
        ({"worker": "Ann and Ben", "number_of_workers": 2}, ["Ann", "Ben"]),
        ({"worker": "none"}, []),
        ({"worker": "Ann|Ben", "skill": "crane"}, ["Ben"]),
        ({"worker": "Ann|Ben", "skill": "welding + crane"}, ["Ann", "Ben"]),
        ({"skill": "Welding"}, ["Ann|Cem"]),
        ({"skill": "Mill|welding"}, ["Ann|Ben|Cem"]),
        ({"skill": "welding, crane"}, ["Cem"]),
        ({"skill": "welding + crane"}, ["Ann|Cem", "Ben|Cem"]),
        ({"number_of_workers": 2}, ["Ann|Ben", "Ann|Ben"]),
        ({"operators": 2}, ["Ann|Ben", "Ann|Ben"]),
        ({"number_of_workers": 0}, []),
        ({"attended": "no"}, []),
        ({"attended": "yes", "setup": 1}, ["Ann|Ben"]),
        ({"attended": "Set-up"}, ["Ann|Ben:0"]),
        ({"attended": "set-up", "setup": 1}, ["Ann|Ben:1"]),
        ({"attended": "30 min", "setup": 1, "tool": "Jig"}, ["Ann|Ben:1.5", "Jig"]),
        ({"tool": "Die 1|Die 2, Clamp"}, ["Ann|Ben", "Die 1|Die 2", "Clamp"]),
        ({"mould": "Drill 6,5", "fixture": "F1"}, ["Ann|Ben", "Drill 6,5", "F1"]),
        ({"tool": "-"}, ["Ann|Ben"]),
    ],
    ids=str,
)
def test_what_a_row_needs(tables, cells, expected):
    assert needs(tables(plan=lathe(**cells), workers=WORKERS)) == expected


@pytest.mark.parametrize(
    "sheets",
    [
        {"Operators": "operator,skills\nBen,Turning; Mill\nAnn,Lathe"},
        {"Staff": "Staff of plant 1\nID,Name,Machines\n7,Ann,Lathe\n3,Ben,Lathe / Mill"},
        {"Sheet3": "employee,qualification\nAnn,Lathe\nBen,Lathe\nBen,Mill"},
        {"Workers": "worker,Lathe,Mill\nAnn,x,\nBen,yes,2"},
        {"Workers": "worker,skill 1,skill 2\nAnn,Lathe,\nBen,Lathe,Mill"},
        {"Workers": "worker\nAnn\nBen", "Skills": "worker,skill\nAnn,Lathe\nBen,all"},
    ],
    ids=str,
)
def test_skills_as_planners_keep_them(tables, sheets):
    shop = tables(plan=PLAN, machines="machine,work centre\nLathe,Turning\nMill,", **sheets)
    assert (needs(shop), needs(shop, 1)) == (["Ann|Ben"], ["Ben"])


@pytest.mark.parametrize(
    "words",
    [
        "Crews,crew,count,skills,Shifts,shift,Moulds,mould,Operators needed,Attended,set-up,Transfer qty,Previous step,Material date,Cost (EUR),Cost/h",
        "Operarios,Cuadrilla,Cantidad,Habilidades,Turnos,Turno,Moldes,Molde,Número de operarios,Atendido,preparación,Lote de transferencia,Paso anterior,No antes de,Coste,Coste por hora",
        "Funcionários,Equipe,Quantidade,Competências,Turnos,Turno,Ferramentas,Ferramenta,Número de operadores,Assistido,preparação,Lote de transferência,Etapa anterior,Início mais cedo,Custo,Custo/hora",
        "Personal,Mitarbeiter,Anzahl,Qualifikationen,Schichten,Schicht,Werkzeuge,Werkzeug,Anzahl Mitarbeiter,Bedienzeit,Rüsten,Weitergabemenge,Nach Vorgang,Frühester Start,Kosten,Stundensatz",
        "Opérateurs,Opérateur,Effectif,Compétences,Horaires,Équipe,Outillages,Outil,Nombre d'opérateurs,Présence,réglage,Lot de transfert,Étape précédente,Début au plus tôt,Coût,Taux horaire",
        "Squadre,Squadra,Quantità,Competenze,Turni,Turno,Stampi,Stampo,Numero di addetti,Presidio,attrezzaggio,Lotto di trasferimento,Fase precedente,Inizio al più presto,Costo,Costo orario",
        "人员,班组,人数,技能,班次,班次,模具,模具编号,所需人数,值守,换模,转移批量,紧前工序,最早开始时间,成本（元）,每小时成本",  # noqa: RUF001
    ],
    ids=["en", "es", "pt", "de", "fr", "it", "zh"],
)
def test_sheets_and_headings_in_each_language(tables, words):
    crews, crew, count, skills, shifts, shift, tools, tool, many, attended, setup, *rest = (
        words.split(",")
    )
    shop = tables(
        plan=f"job,step,machine,time per piece,quantity,{tool},{many},{attended},{','.join(rest[:4])}\n"
        f"A,1,Lathe,1,4,T,2,{setup},2,,,5\nA,2,Mill,1,4,,,,,,9,\nA,3,Mill,1,4,,,,,1,,",
        machines=f"machine,{rest[4]}\nLathe,10\nMill,",
        **{
            crews: f"{crew},{count},{skills},{shift}\nF,2,Lathe,early",
            shifts: f"{shift},from,to\nearly,6:00,14:00",
            tools: f"{tool},count\nT,1",
        },
    )
    first, second, third = jobs_of(shop)[0].operations
    assert needs(shop) == ["F #1|F #2:0", "F #1|F #2:0", "T"]
    assert (first.overlap, first.options[0].cost, second.release, third.after) == (
        (2, 2),
        45,
        9,
        (0,),
    )
    assert hours(shop)["F #1"][0] == (6, 14)
    assert (shop.account.unused_columns, shop.account.unused_sheets) == ((), ())
    assert "2 machines, 2 workers, 1 tools;" in str(shop.account)


def test_a_crew_hands_over_and_a_named_worker_does_not(tables):
    crews = "worker,count,skills,shift\nF,2,all,early\nF,1,all,late\nF,1,,day\nAnn,,all,late"
    assert hours(tables(plan=PLAN, workers=crews, shifts=SHIFTS)) == {
        "Ann": ((14, 22),),
        "F #1": ((6, 22),),
        "F #2": ((6, 16),),
        "F #3": ((8, 14),),
    }


def test_a_night_shift_hands_over_across_the_end_of_the_week(tables):
    crews = "crew,count,skills,days,from,to\nF,2,all,Sun,22:00,6:00\nF,1,all,Mon,6:00,14:00"
    assert hours(tables(plan=PLAN, crews=crews)) == {"F #1": ((166, 182),), "F #2": ((166, 174),)}


def test_a_row_of_shifts_for_a_worker_leaves_the_machines_open(tables):
    shop = tables(plan=PLAN, workers=WORKERS, shifts="worker,days,from,to\nAnn,Mon,6:00,9:00")
    assert shop.calendars == ({"resources": (0,), "open": ((6, 9),), "period": 168, "closed": ()},)


@pytest.mark.parametrize(
    "sheets",
    [
        {"downtime": "machine,worker,tool,from,to\n,Ann,,1,2\n,,Jig,3,4"},
        {"downtime": "resource,from,to\nann,1,2\nJig,3,4"},
        {"absences": "name,from,to\nAnn,1,2", "maintenance": "tool,from,to\nJig,3,4"},
        {"Staff holidays": "who,from,to\nAnn,1,2", "Tool maintenance": "tool,from,to\nJig,3,4"},
    ],
    ids=str,
)
def test_downtime_of_a_worker_or_tool_stops_nothing_else(tables, sheets):
    shop = tables(plan=lathe(tool="Jig"), workers=WORKERS, **sheets)
    assert hours(shop, "closed") == {"Ann": ((1, 2),), "Ben": None, "Cem": None, "Jig": ((3, 4),)}
    assert not any("machines" in entry for entry in shop.calendars)


def test_a_holiday_holds_for_machines_and_workers(tables):
    shop = tables(plan=lathe(worker="Ann", tool="Jig"), holidays="date\n2027-01-05")
    assert hours(shop, "closed") == {"Ann": ((24, 48),), "Jig": None}
    assert shop.calendars[0]["machines"] == (0,)


def test_rows_of_one_step_are_options_that_depend_on_the_worker(tables):
    shop = tables(plan="job,step,machine,time,worker,tool\nA,1,M,4,Ann,Jig\nA,1,M,6,Ben,Jig")
    assert [each.duration for each in jobs_of(shop)[0].operations[0].options] == [4, 6]
    assert [needs(shop, option=option) for option in (0, 1)] == [["Jig", "Ann"], ["Jig", "Ben"]]


def test_a_machines_attendance_holds_unless_the_row_has_its_own(tables):
    shop = tables(
        plan="job,machine,time,setup,attended,worker\nA,Lathe,4,1,,\nB,Lathe,4,1,yes,\nC,Mill,4,,,\nD,Mill,4,,,Ben",
        machines="machine,attended\nLathe,set-up\nMill,no",
        workers=WORKERS,
    )
    assert [needs(shop, job) for job in range(4)] == [["Ann|Ben:1"], ["Ann|Ben"], [], ["Ben"]]


def test_a_machine_with_too_few_workers_is_left_out_where_another_has_enough(tables):
    with pytest.warns(UserWarning, match='left out 1 option.*job "A", step "10"'):
        tables(plan="job,step,machine,time,crew size\nA,10,Lathe|Mill,4,2", workers=WORKERS)


@pytest.mark.parametrize(
    ("sheets", "note"),
    [
        ({"plan": PLAN.replace("(h)", "(h),skill").replace("4", "4,x")}, '"skill" needs a table of workers'),
        ({"workers": "worker,skills\nAnn,Lathr"}, 'no machine, work centre or operation has the skill "Lathr"'),
        ({"workers": "worker\nAnn"}, 'no operation needs "Ann"'),
        ({"tools": "tool\nJig\nJig"}, 'not used: sheet "tools"'),
        ({"Machine tools": "machine,count\nLathe,1\nMill,1"}, "Machine tools: machine, count"),
        ({"absences": "worker,from,to\nAnn,1,2"}, "has no effect"),
        ({"holidays": "employee,from,to\nAnn,1,2"}, "has no effect"),
    ],
)  # fmt: skip
def test_a_shop_that_needs_nobody_is_the_plain_one_and_says_so(tables, sheets, note):
    shop = tables(**{"plan": PLAN} | sheets)
    assert shop == tables(plan=PLAN)
    assert note in str(shop.account)


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"plan": lathe(skill="TIG")}, 'plan.csv, line 2: skill "TIG" is one that nobody has; the workers have "Lathe"'),
        ({"plan": lathe(skill="Lathe, welding, crane")}, "line 2: skill .* more than any one worker has"),
        ({"plan": lathe(worker="Ann", skill="crane")}, 'line 2: column "skill": "Ann" lacks'),
        ({"plan": lathe(crew_size=3)}, 'line 2: column "crew size": the step needs 3 worker.* only "Ann", "Ben"'),
        ({"plan": lathe(crew_size=17)}, "line 2: headcount .* from 0 to 16"),
        ({"plan": lathe(crew_size=16, tool="Jig")}, "line 2: .* limit of 16"),
        ({"plan": lathe(worker="Ann + Ben", crew_size=3)}, "line 2: the number of workers is 3, but the row lists 2"),
        ({"plan": lathe(worker="Ann", crew_size=0)}, "line 2: the number of workers is at odds"),
        ({"plan": lathe(worker="Dora")}, 'line 2: worker "Dora" is unknown; there are "Ann"'),
        ({"plan": lathe(attended="often")}, 'line 2: attended "often" is not a time'),
        ({"plan": lathe(tool="Die"), "tools": "tool\nJig"}, 'line 2: tool "Die" is unknown; there are "Jig"'),
        ({"plan": lathe(tool="Jig + Jig")}, 'line 2: column "tool": the step needs 2 tool'),
        ({"plan": lathe(tool="Jig"), "tools": "tool,count\nJig,0"}, "line 2: .* has the count 0"),
        ({"plan": lathe(tool="Ann")}, 'column "tool": "Ann" is a worker too'),
        ({"plan": lathe(tool="Jig"), "tools": "tool\nJig\nJig"}, 'tools.csv, line 3: column "tool": "Jig" stands twice'),
        ({"plan": lathe(tool="Jig"), "tools": "tool,count\nJig,9000\nDie,9000"}, "tools.csv, line 2: .* limit of 10,000"),
        ({"workers": "crew,count\nF,1000000000000"}, "workers.csv, line 2: count .* from 0 to 10,000"),
        ({"workers": "crew,count,skills\nF,2,Lathe\nF,2,Mill"}, "line 3: crew .* in an earlier row too"),
        ({"workers": "worker,shift\nAnn,night", "shifts": SHIFTS}, 'workers.csv, line 2: shift "night" is unknown; there are "early"'),
        ({"workers": "worker,shift\nAnn,night"}, 'line 2: shift "night" is unknown; give its hours'),
        ({"downtime": "worker,from,to\nDora,1,2"}, 'downtime.csv, line 2: worker "Dora" is unknown'),
        ({"absences": "worker,from,to\n,1,2"}, "absences.csv, line 2: the row names no worker"),
        (
            {"workers": "worker,skills,shift\nAnn,Mill,late", "shifts": "machine,shift,from,to\nMill,early,6,14\nLathe,late,14,22"},
            'plan.csv, line 3: job "B", step "1" needs machine "Mill" and "Ann", which are never open together',
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)  # fmt: skip
def test_bad_input_is_refused_with_its_place_and_cause(tables, sheets, message):
    with pytest.raises(ReadError, match=message):
        tables(**{"plan": PLAN, "workers": WORKERS} | sheets)


@pytest.mark.parametrize(
    ("workers", "expected"),
    [
        ("skill,workers\nLathe,2\nMill,1", "Lathe #1|Lathe #2"),
        ("name,people,skills\nF,2,all", "F #1|F #2"),
        ("machine,operators\nLathe,Ann|Bo\nMill,Bo", "Ann|Bo"),
        ("nombre,habilidades\nAna,Lathe\nBea,Mill", "Ana"),
    ],
)
def test_tables_of_workers_in_other_shapes(tables, workers, expected):
    shop = tables(operations=PLAN, workers=workers)
    assert needs(shop) == [expected]
    assert "Ann|Bo" not in shop.resource_names


@pytest.mark.parametrize(
    "texts",
    [
        {"operations": PLAN, "workers": "worker,count,skills\nAnn,0,Lathe\nBo,1,Mill"},
        {"operations": "job,machine,duration,tool\nA,M,2,Die", "tools": "tool,count\nDie,0"},
    ],
)
def test_a_count_of_0_never_removes_a_need(tables, texts):
    with pytest.raises(ReadError, match="has the count 0"):
        tables(**texts)


def test_words_for_nothing_are_no_tools_and_no_due_dates(tables):
    shop = tables(operations="job,machine,duration,tool,due\nA,M,2,no,-\nB,M,2,0,5\nC,M,2,Die,none")
    assert (shop.resource_names, shop.due_dates) == (("Die",), (None, 5, None))


@pytest.mark.parametrize("typed", ["Anm Lee", "An Lee", "Ann Leee", "Ann Ele", "ann"])
def test_a_mistyped_worker_among_the_holidays_does_not_close_the_shop(tables, typed):
    workers, holidays = "worker,skills\nAnn Lee,all", f"name,date\n{typed},2027-01-05"
    with pytest.raises(ReadError, match=r'line 2: .* did you mean "Ann Lee"'):
        tables(plan=PLAN, workers=workers, holidays=holidays)


def test_a_holiday_with_a_name_closes_the_shop_and_says_so(tables):
    shop = tables(plan=PLAN, workers=WORKERS, holidays="name,date\nEpiphany,2027-01-06")
    assert set(hours(shop, "closed").values()) == {((48, 72),)}
    assert any("Epiphany" in note and "everyone" in note for note in shop.account.notes)
