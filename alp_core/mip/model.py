"""A solver-neutral mixed-integer model, built from whole arrays of variables and rows at a time."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from alp_core.problem.arrays import Floats, Ints
from alp_core.problem.errors import RefusedError
from alp_core.problem.trace import ModelSize
from alp_core.solver_model.task import Plan

MAX_ROWS = 1_500_000

Term = tuple[ArrayLike, Ints]  # coefficients, variables


class Kind(IntEnum):
    BINARY = 0
    TICKS = 1  # continuous, but whole in some best solution
    FRACTION = 2  # a relaxed binary


@dataclass(frozen=True)
class Matrix:
    """The finished model: minimise cost · x + constant, with rows in compressed sparse form."""

    kind: Ints
    lower: Floats
    upper: Floats
    cost: Floats
    constant: float
    row_start: Ints
    column: Ints
    coefficient: Floats
    row_lower: Floats
    row_upper: Floats
    start: Floats | None  # a solution to start from

    @property
    def size(self) -> ModelSize:
        binaries = int((self.kind == Kind.BINARY).sum())
        return ModelSize(binaries, len(self.kind) - binaries, len(self.row_lower))

    @property
    def row_of_entry(self) -> Ints:
        return np.repeat(np.arange(len(self.row_lower)), np.diff(self.row_start))

    def relaxed(self) -> "Matrix":
        kind = np.where(self.kind == Kind.BINARY, Kind.FRACTION, self.kind)
        return replace(self, kind=kind, start=None)


def require_size(name: str, rows: float) -> None:
    """Refuse a model before it is built."""
    if rows > MAX_ROWS:
        raise RefusedError(
            f"{name} would need about {float(f'{rows:.2g}'):,.0f} rows for this traffic; "
            f"the limit is {MAX_ROWS:,}. Use method auto or rf, or fewer flights."
        )


class Model:
    """Variables are index arrays, and every argument broadcasts as in NumPy."""

    def __init__(self, start: Plan | None = None) -> None:
        self.constant = 0.0
        self._start = start
        self._variables: list[Floats] = []
        self._entries: list[tuple[Ints, Ints, Floats]] = []
        self._row_bounds: list[Floats] = []
        self._variable_count = self._row_count = 0

    def variables(
        self,
        kind: ArrayLike,
        lower: ArrayLike,
        upper: ArrayLike,
        cost: ArrayLike = 0.0,
        start: Callable[[Plan], ArrayLike] | None = None,
    ) -> Ints:
        """`start` gives the variables' values in a plan, for the warm start."""
        first = 0.0 if start is None or self._start is None else start(self._start)
        fields = np.broadcast_arrays(kind, lower, upper, cost, first)
        self._variables.append(np.array([field.ravel() for field in fields], dtype=np.float64))
        indices = self._variable_count + np.arange(fields[0].size)
        self._variable_count += len(indices)
        return indices.reshape(fields[0].shape)

    def binaries(
        self, shape: int | tuple[int, ...], start: Callable[[Plan], ArrayLike] | None = None
    ) -> Ints:
        return self.variables(Kind.BINARY, np.zeros(shape), 1, start=start)

    def rows(
        self,
        *terms: Term,
        at_least: ArrayLike = -np.inf,
        at_most: ArrayLike = np.inf,
        where: ArrayLike = True,
    ) -> None:
        """One row for each element: at_least ≤ Σ coefficient × variable ≤ at_most."""
        parts = [part for term in terms for part in term]
        keep, *arrays = np.broadcast_arrays(where, at_least, at_most, *parts)
        lower, upper, *flat = (array[keep] for array in arrays)
        row = np.tile(np.arange(len(lower)), len(terms))
        self.sums(row, np.concatenate(flat[::2]), np.concatenate(flat[1::2]), lower, upper)

    def sums(
        self,
        row: ArrayLike,
        coefficient: ArrayLike,
        variable: Ints,
        at_least: ArrayLike,
        at_most: ArrayLike,
    ) -> None:
        """Rows of any length: each entry names its row, from 0. The bounds hold one value a row."""
        rows, coefficients, columns = map(np.ravel, np.broadcast_arrays(row, coefficient, variable))
        used = coefficients != 0
        self._entries.append(
            (rows[used] + self._row_count, columns[used], coefficients[used].astype(np.float64))
        )
        self._row_bounds.append(np.array(np.broadcast_arrays(at_least, at_most), dtype=np.float64))
        self._row_count += self._row_bounds[-1].shape[1]

    def finish(self) -> Matrix:
        kind, lower, upper, cost, start = np.concatenate(self._variables, axis=1)
        row, column, coefficient = map(np.concatenate, zip(*self._entries, strict=True))
        order = np.argsort(row * len(kind) + column, kind="stable")
        row_lower, row_upper = np.concatenate(self._row_bounds, axis=1)
        return Matrix(
            kind=kind.astype(np.int64),
            lower=lower,
            upper=upper,
            cost=cost,
            constant=self.constant,
            row_start=np.append(0, np.bincount(row, minlength=self._row_count).cumsum()),
            column=column[order],
            coefficient=coefficient[order],
            row_lower=row_lower,
            row_upper=row_upper,
            start=None if self._start is None else np.clip(start, lower, upper),
        )
