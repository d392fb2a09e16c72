"""The two things that a flight can do on a runway."""

from alp_core.problem.errors import InputError

ARRIVAL, DEPARTURE = OPERATIONS = ("arrival", "departure")

_WORDS = {
    ARRIVAL: "a arr arrival arrivals arrive arriving landing landings land ldg in inbound",
    DEPARTURE: "d dep departure departures depart departing takeoff takeoffs out outbound",
}
_BY_WORD = {word: operation for operation, words in _WORDS.items() for word in words.split()}


def known_operation(word: object) -> str | None:
    """For A or D and their usual words, in any case."""
    return _BY_WORD.get("".join(filter(str.isalnum, str(word).casefold())))


def operation_named(word: object, whose: str) -> str:
    if (operation := known_operation(word)) is None:
        raise InputError(f"{whose}: the operation is arrival or departure, not {word!r}.")
    return operation
