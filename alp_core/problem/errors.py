"""The errors that users see as a sentence, never as a traceback."""

from collections.abc import Iterable

from alp_core.problem.findings import Remedy

_MOST_SHOWN = 20


class InputError(ValueError):
    """Bad input or usage. `problems` holds each cause as a sentence of its own.

    `remedies` holds the options of `read` that may get a refused file read.
    """

    def __init__(self, *problems: str, remedies: Iterable[Remedy] = ()) -> None:
        super().__init__(*problems)
        self.problems = problems
        self.remedies = tuple(dict.fromkeys(remedies))

    def __str__(self) -> str:
        hidden = len(self.problems) - _MOST_SHOWN
        more = [f"… and {hidden:,} more."] if hidden > 0 else []
        return "\n".join([*self.problems[:_MOST_SHOWN], *more])


class RefusedError(InputError):
    """A method or solver cannot take this case: a rule it lacks, a size limit or a licence."""
