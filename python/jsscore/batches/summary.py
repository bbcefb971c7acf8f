"""Statistics over the runs of a batch store."""

import zlib
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from jsscore.batches.chunk import Record
from jsscore.batches.store import Setup, Store, reading
from jsscore.errors import missing_extra
from jsscore.model.arrays import Floats
from jsscore.model.classics import best_known_makespan
from jsscore.model.instance import flat_of
from jsscore.model.objectives import OBJECTIVES
from jsscore.model.pareto import non_dominated
from jsscore.model.schedule import Schedule
from jsscore.model.settings import changed_settings
from jsscore.paths import AnyPath
from jsscore.search.problem import Problem

if TYPE_CHECKING:
    import pandas

REFERENCE = (
    "Hypervolume and IGD+ refer to the merged front of all the store's runs with the same instance "
    "and objectives. Each objective is scaled from 0 at its best to 1 at its worst among those "
    "runs; hypervolume is measured to (1.1, 1.1), as a share of the merged front's."
)
_CORNER = (1.1, 1.1)
SIDES = ("first", "second")
RUN_COLUMNS = (
    "instance", "settings", "version", "seed", "first_objective", "second_objective", "points",
    "best_first", "best_second", "makespan_gap_percent", "hypervolume", "igd_plus", "evaluations",
    "seconds", "error",
)  # fmt: skip


class Group:
    """The runs of one `instance`, `settings` and `version` in a `Summary`.

    The constructor is not public.
    """

    def __init__(self, store: Store, setup: Setup) -> None:
        self.instance, self.settings, self.version = setup.instance, setup.settings, setup.version
        self._warm_start = setup.warm_start
        self._records: list[Record] = []  # of finished runs, without their schedules
        self._failures: list[Record] = []
        self._merged: list[tuple[int, int, int, Any]] = []  # totals, seed and sequence
        for record in store.records(setup):
            if record.error is not None:
                self._failures.append(record)
                continue
            self._records.append(record._replace(sequences=b""))
            points = zip(
                record.unpack_totals().tolist(), record.unpack_sequences(self.instance), strict=True
            )
            self._merged = non_dominated(
                self._merged + [(a, b, record.seed, sequence) for (a, b), sequence in points]
            )
        self._scores: list[tuple[float, float]] = []  # hypervolume and IGD+ by run

    @property
    def runs(self) -> int:
        """How many have finished."""
        return len(self._records)

    @property
    def label(self) -> str:
        """The method, and the settings that are not at their defaults."""
        changed = {"method": self.settings.method} | changed_settings(self.settings)
        if self._warm_start:
            changed["warm_start"] = (
                f"{zlib.crc32(np.concatenate(self._warm_start).astype('<i4').data):08x}"
            )
        return " ".join(
            f"{name}={'+'.join(value) if name == 'objectives' else value}"
            for name, value in changed.items()
        )

    @cached_property
    def fronts(self) -> list[Floats]:
        """Each finished run's values, by seed."""
        flat = flat_of(self.instance)
        divisors = [float(OBJECTIVES[name].divisor(flat)) for name in self.settings.objectives]
        return [record.unpack_totals()[:, : len(divisors)] / divisors for record in self._records]

    @cached_property
    def merged_front(self) -> dict[Schedule, int]:
        """The front of all runs together: each schedule, and the first seed that found it."""
        if not self._merged:
            return {}
        problem = Problem(self.instance, self.settings.objectives)
        return {problem.schedule(sequence): seed for *_, seed, sequence in self._merged}

    def attainment(self, percent: float) -> Floats:
        """The front that this share of the runs reaches or beats."""
        import moocore

        sets = np.repeat(np.arange(self.runs), [len(front) for front in self.fronts])
        least = 100 / self.runs
        points = np.vstack(self.fronts)
        surface = moocore.eaf(points[:, [0, -1]], sets, percentiles=[max(percent, least)])
        return np.array(non_dominated(map(tuple, surface[:, :2])))[:, : points.shape[1]]

    @cached_property
    def _best_known(self) -> int | None:
        return (
            best_known_makespan(self.instance) if "makespan" in self.settings.objectives else None
        )

    def _gap(self, bests: Any) -> float | None:
        if self._best_known is None:
            return None
        makespan = float(bests[self.settings.objectives.index("makespan")])
        return 100 * (makespan - self._best_known) / self._best_known

    def _run_rows(self) -> list[dict[str, Any]]:
        blank = dict.fromkeys(RUN_COLUMNS) | identity_of(self)
        rows = [blank | {"seed": each.seed, "error": each.error} for each in self._failures]
        objectives = [OBJECTIVES[name] for name in self.settings.objectives]
        for record, (hypervolume, igd_plus) in zip(self._records, self._scores, strict=True):
            totals, flat = record.unpack_totals().tolist(), flat_of(self.instance)
            least = zip(objectives, (totals[0][0], totals[-1][1]), strict=False)
            bests = [objective.value(total, flat) for objective, total in least]
            measured = {
                "seed": record.seed,
                "points": len(totals),
                **dict(zip(("best_first", "best_second"), bests, strict=False)),
                "makespan_gap_percent": self._gap(bests),
                "hypervolume": hypervolume,
                "igd_plus": igd_plus,
                "evaluations": record.evaluations,
                "seconds": record.seconds,
            }
            rows.append(blank | measured)
        return sorted(rows, key=lambda row: row["seed"])

    def statistics(self) -> dict[str, Any]:
        """Over each run's best value in each objective. Spread is the interquartile range."""
        row = identity_of(self) | {"runs": self.runs, "failed": len(self._failures)}
        if not self.runs:
            return row
        bests = np.array([front.min(axis=0) for front in self.fronts])
        best, low, median, high = np.percentile(bests, [0, 25, 50, 75], axis=0).tolist()
        for side, name in enumerate(SIDES[: len(best)]):
            row[f"best_{name}"], row[f"median_{name}"] = best[side], median[side]
            row[f"spread_{name}"] = high[side] - low[side]
        row["best_gap_percent"], row["median_gap_percent"] = self._gap(best), self._gap(median)
        row["median_hypervolume"], row["median_igd_plus"] = np.median(self._scores, axis=0).tolist()
        row["median_seconds"] = float(np.median([record.seconds for record in self._records]))
        row["merged_points"] = len(self._merged)
        return row


@dataclass(frozen=True, eq=False)
class Summary:
    """The statistics of a batch store.

    groups: a `Group` for each instance, setting and package version.
    reference: what hypervolume and IGD+ are measured against, in words.
    """

    groups: list[Group]
    reference: str = field(default=REFERENCE, repr=False)

    def rows(self, *, per_run: bool = False) -> list[dict[str, Any]]:
        """A dictionary for each group, or for each run."""
        if per_run:
            return [row for group in self.groups for row in group._run_rows()]
        return [group.statistics() for group in self.groups]

    def to_dataframe(self, *, per_run: bool = False) -> "pandas.DataFrame":
        """The same rows, with the extra `pandas`."""
        try:
            import pandas
        except ImportError as absent:
            raise missing_extra("to_dataframe", "pandas", "pandas") from absent
        return pandas.DataFrame(self.rows(per_run=per_run))


def summary(store: AnyPath) -> Summary:
    """Sum up a batch store, which may still be being written."""
    with reading(store) as opened:
        groups = [Group(opened, setup) for setup in opened.setups()]
    summed = Summary([group for group in groups if group.runs or group._failures])
    for comparable in comparable_groups(summed):
        _score(comparable)
    return summed


def identity_of(group: Group) -> dict[str, Any]:
    """The columns that say which group a row is of."""
    return {
        "instance": group.instance.name,
        "settings": group.label,
        "version": group.version,
        "first_objective": group.settings.objectives[0],
        "second_objective": (*group.settings.objectives, None)[1],
    }


def errors_of(group: Group) -> list[str | None]:
    """The message of each run that failed."""
    return [record.error for record in group._failures]


def comparable_groups(summed: Summary) -> list[list[Group]]:
    """The groups with finished runs, by instance and objectives."""
    alike = defaultdict(list)
    for group in summed.groups:
        if group.runs:
            alike[group.instance, group.settings.objectives].append(group)
    return list(alike.values())


def _score(groups: list[Group]) -> None:
    import moocore

    both = [0, -1]  # one objective alone stands on both axes
    points = np.vstack([front for group in groups for front in group.fronts])[:, both]
    best, ranges = points.min(axis=0), np.ptp(points, axis=0)
    ranges[ranges == 0] = 1
    reference = (moocore.filter_dominated(points) - best) / ranges
    whole = moocore.hypervolume(reference, ref=_CORNER)
    for group in groups:
        group._scores = [
            (
                moocore.hypervolume(front, ref=_CORNER) / whole,
                moocore.igd_plus(front, ref=reference),
            )
            for front in ((front[:, both] - best) / ranges for front in group.fronts)
        ]
