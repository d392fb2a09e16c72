"""Kept scenarios as a table. A column for a layout, costs or an objective comes when one has it."""

from collections.abc import Sequence
from typing import Any

from alp_core.analysis.assumptions import COST_LABELS
from alp_core.analysis.measures import measure
from alp_core.analysis.wording import aim, capitalised, cost_unit, verdict
from alp_core.lab.trial import short_name, study_method
from alp_core.problem.scenario import Scenario
from alp_core.reports.summary import rule_phrases
from alp_core.what_if.cells import Lasting


def scenario_table(scenarios: Sequence[Scenario]) -> list[dict[str, Any]]:
    """Costs of different kinds are never subtracted."""
    first = scenarios[0]
    alike = all(each.rules.costs == first.rules.costs for each in scenarios)
    unit = cost_unit(first.rules.costs, all(each.instance.clock for each in scenarios)) * alike
    with_layout = any(each.rules.airport for each in scenarios)
    with_objective = any(each.settings.objective != "cost" for each in scenarios)
    first_cost = first.result.cost if first.result else None
    table = []
    for scenario in scenarios:
        result, rules, above = scenario.result, scenario.rules, None
        measures = measure(result.schedule) if result and result.schedule else None
        cost = result.cost if result else None
        if cost is not None and first_cost is not None and rules.costs == first.rules.costs:
            above = cost - first_cost
        row: dict[str, Any] = {
            "Scenario": scenario.name,
            "Flights": len(scenario.instance),
            "Runways": rules.runways,
            "Status": verdict(result) if result else "Not solved",
            f"Cost{unit}": cost,
        }
        if not alike:
            row["Priced in"] = COST_LABELS[rules.costs]
        row |= {
            f"Cost above the first{unit}": above,
            "Mean delay": measures and Lasting.of(measures.mean_delay, scenario.instance.clock),
            "Worst delay": measures and Lasting.of(measures.worst_delay, scenario.instance.clock),
        }
        if with_layout:
            row["Layout"] = rules.airport and (rules.airport.name or ", ".join(rules.airport.names))
        row["Rules"] = "; ".join(rule_phrases(rules, scenario.instance.clock)) or None
        row["Method"] = short_name(study_method(scenario.settings))
        if with_objective:
            row["Objective"] = capitalised(
                aim(scenario.settings.objective, scenario.instance).removeprefix("the ")
            )
        table.append(row)
    return table
