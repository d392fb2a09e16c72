"""Run the named suites, or all. Nothing else should be running on the computer."""

import platform

import click

from alp_core.engine.warmup import compile_now
from alp_core.system.cores import usable_cores
from benchmarks import (
    airports,
    classroom,
    dashboard,
    days,
    delay_only,
    few,
    live,
    reading,
    solving,
    starting,
    timeline,
)

SUITES = {
    "orlib": solving.orlib,
    "methods": solving.paper_methods,
    "hurried": solving.hurried,
    "few": few.few_flights,
    "orly": solving.orly,
    "stepped": airports.stepped,
    "mixed": airports.mixed,
    "delay_only": delay_only.delay_only,
    "days": days.whole_days,
    "generated": solving.generated_days,
    "long": solving.long_days,
    "live": live.live,
    "reading": reading.reading,
    "limits": starting.limits_and_stop,
    "start": starting.first_start,
    "controls": dashboard.controls,
    "timeline": timeline.timeline,
    "playing": timeline.live_page,
    "classroom": classroom.classroom,
}


@click.command(help=__doc__)
@click.argument("suites", nargs=-1, type=click.Choice(list(SUITES)))
def main(suites: tuple[str, ...]) -> None:
    compile_now()
    print(f"{usable_cores()} cores, {platform.machine()}, Python {platform.python_version()}")
    for name in suites or SUITES:
        print(f"\n## {name}\n", flush=True)
        SUITES[name]()


if __name__ == "__main__":
    main()
