from alp_core.analysis.overruling import without_flight
from alp_core.problem.rules import Pin
from alp_ui.frame import overruling


def test_undo_and_redo_go_through_pins_and_edits_of_the_traffic_alike(workspace):
    whole, (first, second, *_) = workspace.instance, workspace.instance.flights
    pin = Pin(first.id, None, first.target + 60)
    overruling.insist(workspace, first.id, pin)
    workspace.edit_traffic(without_flight(whole, first.id), "The pinned flight was removed.")
    workspace.edit_traffic(without_flight(workspace.instance, second.id), "So was the next.")

    def travel(forwards):
        overruling.travel(workspace, forwards)
        return len(whole) - len(workspace.instance), workspace.rules.pins

    assert [travel(False) for _ in range(3)] == [(1, ()), (0, (pin,)), (0, ())]
    assert workspace.instance is whole
    assert [travel(True) for _ in range(3)] == [(0, (pin,)), (1, ()), (2, ())]
