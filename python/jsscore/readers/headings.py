"""What a table's headings mean, in English and Spanish."""

import re
import unicodedata
from collections import defaultdict
from typing import Any

from jsscore.errors import quoted
from jsscore.readers.cells import Row, Sheet

MAX_TITLE_ROWS = 50
MAX_HEADING_LENGTH = 120
JOB_VALUES = ("release", "due", "weight")

# For each role, the headings from the plainest on; "|" parts the ranks.
_ROLES = {
    "job": "job, trabajo | order, orden, work order, orden trabajo, orden produccion, ot, pedido, "
    "routing | product, producto, part, pieza, item, lot, lote, batch | task, tarea",
    "machine": "machine, maquina | resource, recurso, workstation, work station, station, "
    "estacion, estacion trabajo, work center, work centre, workcenter, centro trabajo, "
    "equipment, equipo",
    "duration": "duration, duracion, processing time, process time, proc time, operation time, "
    "operation duration, tiempo proceso, tiempo procesamiento, tiempo operacion, "
    "duracion operacion | time, tiempo, run time, machine time, tiempo maquina, processing, "
    "pt, dur",
    "step": "step, paso, sequence, seq, secuencia, operation order, orden operacion, "
    "operation sequence, op seq | operation, operacion, op | stage, etapa, fase, position, "
    "posicion | task, tarea | order, orden",
    "release": "release, release date, release time, released, liberacion, fecha liberacion, "
    "tiempo liberacion, lanzamiento, fecha lanzamiento | arrival, arrival time, ready, "
    "ready time, earliest start, llegada, fecha llegada, tiempo llegada, disponible",
    "due": "due, due date, duedate, due time, entrega, fecha entrega, tiempo entrega, vencimiento, "
    "fecha vencimiento | deadline, plazo, plazo entrega, fecha limite, delivery date",
    "weight": "weight, peso, ponderacion | priority, prioridad",
}
_UNITS = {
    "seconds": "s sec secs second seconds seg segundo segundos",
    "minutes": "min mins minute minutes minuto minutos",
    "hours": "h hr hrs hour hours hora horas",
    "days": "d day days dia dias",
    "mass": "kg g lb lbs t ton tons",
}
_UNIT_OF = {word: unit for unit, words in _UNITS.items() for word in words.split()}
_BARE_UNIT = "(unit)"  # the key of a column headed "Minutes"
_FILLERS = re.compile(
    "id|no?|nro?|num|number|numero|name|nombre|code?|codigo|index|idx|del?|la|el|en|in|of"
)
_SET_UP = re.compile(
    r"\b(set ?ups?|change ?overs?|preparacion|alistamiento|puesta a punto|tiempo (de )?"
    r"(cambio|montaje|ajuste))"
)
_ALTERNATIVE = re.compile(
    r"\b(alt|altern\w*|eligible|elegibles?|backup|second\w*|segunda|other|otra)\b"
    r".*\b(machine|maquina|resource|recurso)|\b(machine|maquina|resource|recurso)s? "
    r"(alt|altern\w*|options?|eligible|elegibles?|secundari\w*|opcional|[2-9b])\b"
    r"|^alternativ[eao]s?$"
)


def plain_words(heading: Any) -> str:
    """Lower case, without accents or punctuation, and with camelCase taken apart."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-zD])", " ", str(heading)[:MAX_HEADING_LENGTH])
    text = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return " ".join(re.findall(r"[a-z]+|\d+", text.lower()))


def _key(heading: Any) -> str:
    words = plain_words(re.sub(r"\(.*?\)|\[.*?\]", " ", str(heading)[:MAX_HEADING_LENGTH])).split()
    kept = [word for word in words if not (_FILLERS.fullmatch(word) or word in _UNIT_OF)]
    if not kept and any(len(word) > 2 and word in _UNIT_OF for word in words):
        return _BARE_UNIT
    return "".join(re.sub(r"(es|e|s|id)$", "", word) for word in kept)


def _meanings() -> dict[str, list[tuple[str, int]]]:
    meanings = defaultdict(list, {_BARE_UNIT: [("duration", 2)]})
    for role, ranks in _ROLES.items():
        for rank, headings in enumerate(ranks.split("|")):
            for heading in headings.split(","):
                for spelling in {_key(heading), _key(heading.replace(" ", ""))}:
                    meanings[spelling].append((role, rank))
    return meanings


_MEANINGS = _meanings()


def unit_of(heading: Any) -> str | None:
    return next((_UNIT_OF[w] for w in plain_words(heading).split() if w in _UNIT_OF), None)


def names_set_ups(heading: Any) -> bool:
    return bool(_SET_UP.search(plain_words(heading)))


def candidates(cells: list[Any]) -> dict[str, list[list[int]]]:
    """For each role that a row of headings names, its columns by rank, the plainest first."""
    ranked: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for column, cell in enumerate(cells[:1000]):
        if isinstance(cell, str) and unit_of(cell) != "mass":
            for role, rank in set(_MEANINGS.get(_key(cell), ())):
                ranked[role][rank].append(column)
    return {role: [ranks[rank] for rank in sorted(ranks)] for role, ranks in ranked.items()}


def find_header(rows: list[Row], needed: set[str], at_least: int) -> int | None:
    """The first row near the top that names the most of the needed roles."""
    counts = [len(needed & candidates(row.cells).keys()) for row in rows[:MAX_TITLE_ROWS]]
    return counts.index(max(counts)) if counts and max(counts) >= at_least else None


def refuse_unsupported(sheet: Sheet, header: Row) -> None:
    for cell in header.cells:
        if names_set_ups(cell):
            raise sheet.error(
                header.number,
                f"column {quoted(cell)}: set-up times are not supported; if they do not depend on "
                "the order of jobs, add them to the durations and remove the column",
            )
        if _ALTERNATIVE.search(plain_words(cell)):
            raise sheet.error(
                header.number,
                f"column {quoted(cell)}: alternative machines are not supported; "
                "give each operation one row and one machine",
            )
