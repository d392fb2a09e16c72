from alp_core import read_airport
from alp_core.charts.capacity import demand
from alp_core.problem.rules import Rules
from tests.cases import mediums


def test_demand_is_above_capacity_where_only_one_of_two_runways_takes_it():
    def above(layout):
        excess = demand(mediums("A" * 10, 900), Rules(airport=read_airport(layout))).data[1]
        return list(zip(excess.base, excess.y, strict=True))

    assert above("independent") == []
    assert above("segregated") == [(7.69, 2.31)]  # one landing in 78 s, for ten minutes
