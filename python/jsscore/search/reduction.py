"""The shop as the search knows it, and the way between its schedules and the whole shop's."""

from dataclasses import replace

import numpy as np

from jsscore.model.arrays import Indices, Ticks
from jsscore.model.branches import unbranched
from jsscore.model.instance import Instance, flat_of
from jsscore.model.kept import Kept
from jsscore.model.rest import rest_of
from jsscore.model.schedule_arrays import Placement, ScheduleArrays


class Reduction:
    """`flat` lacks kept work and options that never fit, and has branches for jobs."""

    def __init__(self, instance: Instance) -> None:
        self.whole = flat = flat_of(instance)
        self.kept = Kept(flat) if flat.is_replan else None
        if self.kept:
            flat = rest_of(self.kept, instance.n_machines)
        elif flat.fits is not None:
            flat = flat.with_options(np.flatnonzero(flat.fits))
        if flat.overlap:  # that of a job's last operation must not reach the jobs that it goes into
            overlap = {op: own for op, own in flat.overlap.items() if flat.has_successor[op]}
            flat = replace(flat, overlap=overlap)
        self.flat = flat = unbranched(flat, instance.n_machines)
        is_closing = flat.whole_options[flat.first_option[:-1]] < 0
        self._closing = np.flatnonzero(is_closing)
        self._ops = np.flatnonzero(~is_closing)  # by operation of the whole shop

    def reduced(self, placement: Placement) -> tuple[Ticks, Indices, Indices]:
        """The order, the options and the resources for a schedule of the whole shop."""
        flat, whole, ops = self.flat, self.whole, self._ops
        real = np.flatnonzero(flat.whole_options >= 0)
        own_option = np.zeros(len(whole.machine), np.int32)
        own_option[flat.whole_options[real]] = real
        options, turns = flat.first_option[:-1].copy(), np.zeros(len(flat.wait), np.int64)
        options[ops] = own_option[placement.options]
        if self.kept:
            options[ops[self.kept.ops]] = flat.first_option[ops[self.kept.ops]]
        turns[ops[ScheduleArrays(whole, placement).order]] = np.arange(len(ops))
        # A closing operation comes right after the last one of its job.
        last_turn = np.maximum.reduceat(turns[ops], whole.first[:-1])
        turns[self._closing] = last_turn[whole.job[np.searchsorted(ops, self._closing) - 1]]
        resources = np.full((len(turns), flat.n_slots), -1, np.int32)
        if placement.resources is not None:
            resources[ops] = placement.resources[:, : flat.n_slots]
        return np.argsort(turns, kind="stable"), options, resources

    def of_whole(self, placement: Placement) -> Placement:
        whole, kept, ops = self.whole, self.kept, self._ops
        if self.flat is whole:
            return placement
        starts, options = placement.starts[ops], self.flat.whole_options[placement.options[ops]]
        turns = resources = None
        if whole.ties_matter and placement.turns is not None:
            turns = placement.turns[ops]
        if whole.n_slots:
            resources = np.full((len(ops), whole.n_slots), -1, np.int32)
            if placement.resources is not None:
                resources[:, : self.flat.n_slots] = placement.resources[ops]
        if kept:
            starts[kept.ops] = kept.starts
            if turns is not None:
                turns[kept.ops] = np.arange(len(kept.ops)) - len(kept.ops)
            if resources is not None:
                resources[kept.ops] = kept.resources
        ranks = None if turns is None else np.argsort(np.argsort(turns)).astype(np.int32)
        return Placement(starts, options, ranks, resources)
