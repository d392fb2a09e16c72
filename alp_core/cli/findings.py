"""The reader's notes, warnings and refusals, with the flags that remedy them."""

import re
from collections.abc import Iterable

import click

from alp_core.cli.terminal import printable
from alp_core.formats.traffic.options import Reading
from alp_core.problem.findings import Finding, Remedy

_FLAGS = {"columns": "column", "plan_columns": "plan-column", "from_": "from"}
_VALUES = {"columns": "ROLE=HEADER", "plan_columns": "ROLE=HEADER", "where": "HEADER=VALUE"}


def with_flags(text: str, remedies: Iterable[Remedy]) -> str:
    return " ".join([text, *(f"{remedy.does}: {_flag(remedy)}." for remedy in remedies)]).strip()


def _flag(remedy: Remedy) -> str:
    flag = f"--{_FLAGS.get(remedy.option, remedy.option).replace('_', '-')}"
    if remedy.value == "":
        return f"leave out {flag}"
    value = remedy.value or _VALUES.get(remedy.option, "")
    needs_quotes = re.search(r"[^\w=@:/+-]", value)
    return f'{flag} "{value}"' if needs_quotes else f"{flag} {value}".strip()


def _worded(findings: Iterable[Finding], warning: bool) -> list[str]:
    return [with_flags(each.text, each.remedies) for each in findings if each.warning == warning]


def notes_of(reading: Reading) -> list[str]:
    return _worded(reading.findings, warning=False)


def warnings_of(reading: Reading | None) -> list[str]:
    return _worded(reading.findings if reading else (), warning=True)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {printable(warning)}", err=True)
