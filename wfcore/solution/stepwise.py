"""Answers any load positions for a solver that takes them one at a time."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, Protocol, TypeVar

import numpy as np

from wfcore.problem.case import Case
from wfcore.solution.march import MAX_STEPS, Cycle, StateT, Stepper, steady_cycle
from wfcore.solution.transit import History
from wfcore.support.arrays import Floats

Batch = TypeVar("Batch", covariant=True)
Solution = TypeVar("Solution")


class GatheringStepper(Stepper[StateT], Protocol[StateT, Batch]):
    def gathered(self, states: Sequence[StateT]) -> Batch:
        """Single states as the model's own record of many."""


class Restartable(Protocol[Solution, Batch]):
    """The part of a stepper that needs no history."""

    def loads(self, positions: Floats) -> Sequence[Any]: ...

    def new_crack(self) -> Solution: ...

    def advance(self, state: Solution, load: Any) -> Solution: ...

    def gathered(self, states: Sequence[Solution]) -> Batch: ...


@dataclass(frozen=True, eq=False)
class Marched(Generic[StateT, Batch]):
    """With a history: the steady cycle, which is marched on first use."""

    case: Case
    stepper: GatheringStepper[StateT, Batch]

    @cached_property
    def cycle(self) -> Cycle[StateT]:
        return steady_cycle(self.case, self.stepper)

    def at(self, positions: Floats) -> Batch:
        return self.stepper.gathered(self.cycle.steady.at(positions))

    def unloaded(self) -> Batch:
        return self.stepper.gathered([self.cycle.steady.unloaded])

    def history(self, positions: Floats) -> History:
        first_pass = np.array([state.k for state in self.cycle.first.at(positions)])
        return History(self.cycle.passes, len(self.cycle.steady.positions), first_pass)


@dataclass(frozen=True, eq=False)
class WarmStarted(Generic[Solution, Batch]):
    """Without a history. The nearest solved position only shortens the way to the one solution."""

    stepper: Restartable[Solution, Batch]
    _positions: list[float] = field(default_factory=list)
    _states: dict[float, Solution] = field(default_factory=dict)

    @cached_property
    def _at_rest(self) -> Solution:
        return self.stepper.new_crack()

    def at(self, positions: Floats) -> Batch:
        solved, states = self._positions, self._states
        if len(solved) > MAX_STEPS:
            solved.clear()
            states.clear()
        fresh = np.setdiff1d(positions, solved)
        for x, load in zip(fresh.tolist(), self.stepper.loads(fresh) if len(fresh) else (), strict=True):
            slot = bisect(solved, x)
            near = solved[max(slot - 1, 0) : slot + 1]
            guess = states[near[int(abs(near[-1] - x) < abs(near[0] - x))]] if near else self._at_rest
            states[x] = self.stepper.advance(guess, load)
            solved.insert(slot, x)
        return self.stepper.gathered([states[x] for x in positions.tolist()])

    def unloaded(self) -> Batch:
        return self.stepper.gathered([self._at_rest])
