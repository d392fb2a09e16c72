"""Switching traffic, or opening another tab, loses nothing; and memory has its bounds."""

import time
from dataclasses import replace

from alp_core.problem.rules import Closure, Pin
from alp_core.sources.catalog import samples
from alp_ui.airport.edits import Editor
from alp_ui.frame import lobby as limits
from alp_ui.frame import overruling
from alp_ui.frame.lobby import Lobby, Tab
from alp_ui.frame.upload.intake import open_file, read_with
from alp_ui.frame.work import shelf
from alp_ui.frame.work.traffic import Source
from alp_ui.frame.workspace import Workspace
from tests.cases import SAMPLES, eventually

BY_HAND = (SAMPLES / "by_hand.csv").read_bytes()
NINE = 9 * 3_600


def upload(workspace, name="mine.csv", data=BY_HAND):
    open_file(workspace, Source(name, data))
    return workspace.traffic.key


def names(workspace):
    return [each.traffic.name for each in workspace.listed.values()]


def solved(workspace):
    workspace.solve()
    eventually(lambda: not workspace.requests["plan"].job.active)
    return workspace.answered[1].result


def test_an_upload_comes_back_with_all_that_was_decided(workspace):
    key = upload(workspace)
    read_with(workspace, replace(workspace.traffic.source.options, separation="classic"))
    shorter = replace(workspace.instance, flights=workspace.instance.flights[:-1])
    workspace.edit_traffic(shorter, "Removed a flight.")
    workspace.rule_book.use_layout("Close parallels")
    workspace.rule_book.change(costs="delay")
    workspace.rule_book.add(Closure("27R", NINE, NINE + 60))
    workspace.rule_book.add(Pin("HEAVY", "27L"))
    result, question = solved(workspace), workspace.question

    upload(workspace)
    assert (workspace.rules.pins, workspace.answered) == ((), None)
    workspace.settings = replace(workspace.settings, seed=9)
    workspace.open_entry(samples()[1])
    assert names(workspace) == ["mine.csv (edited)", "mine.csv (2)"]

    workspace.switch_to(key)
    assert workspace.question == question
    assert workspace.traffic.source.options.separation == "classic"
    assert workspace.answered[1].result is result
    assert workspace.is_current(workspace.answered[0])
    overruling.travel(workspace, forwards=False)
    assert len(workspace.instance) == len(shorter) + 1
    overruling.travel(workspace, forwards=False)
    assert workspace.traffic.source.options.separation is None


def test_a_sample_is_kept_once_it_is_changed_and_can_start_afresh(workspace):
    first, runways = workspace.traffic.key, workspace.rules.runways
    assert names(workspace) == []
    workspace.rule_book.use_runways(runways + 1)
    workspace.open_entry(samples()[1])
    workspace.switch_to(first)
    assert (names(workspace), workspace.rules.runways) == ([samples()[0].title], runways + 1)
    workspace.remove(first)
    assert (names(workspace), workspace.rules.runways) == ([], runways)


def test_removing_the_open_traffic_goes_back_to_the_one_before(workspace):
    keys = [upload(workspace, name) for name in "abc"]
    workspace.switch_to(keys[0])
    workspace.remove(keys[0])
    workspace.remove(keys[0])  # a double click
    assert (workspace.traffic.name, names(workspace)) == ("c", ["b", "c"])


def test_an_airport_changed_under_other_traffic_survives_going_back_and_undoing(workspace):
    book, key = workspace.rule_book, upload(workspace)
    Editor(book).add_runway()
    runways = book.rules.runways
    upload(workspace)
    Editor(book).add_runway()
    larger = book.rules.layout
    workspace.switch_to(key)
    assert book.rules.runways == runways
    book.undo()
    assert book.rules.runways == runways - 1
    assert larger in book.airports.values()


def test_only_what_was_announced_is_dropped(workspace, monkeypatch):
    monkeypatch.setattr(shelf, "MOST_LISTED", 3)
    keys = [upload(workspace, name) for name in "ab"]
    assert workspace.listed.overflow() == []
    upload(workspace, "c")
    workspace.switch_to(keys[0])
    assert [each.traffic.name for each in workspace.listed.overflow()] == ["b"]
    workspace.open_entry(samples()[1])
    upload(workspace, "refused", b"\0")
    assert names(workspace) == ["a", "b", "c"]
    upload(workspace, "d")
    assert names(workspace) == ["a", "c", "d"]


def test_large_files_fill_the_list_sooner(workspace, monkeypatch):
    monkeypatch.setattr(shelf, "MOST_LISTED_BYTES", 150_000)
    for name in "abc":
        upload(workspace, name, BY_HAND + b"\n" * 100_000)
    assert names(workspace) == ["b", "c"]


def test_a_copy_goes_its_own_way(workspace):
    first, _ = upload(workspace, "a"), upload(workspace, "b")
    result, before = solved(workspace), workspace.question
    twin = Workspace(workspace.queue, lambda: True)
    twin.copy_from(workspace)
    assert (twin.question, twin.answered[1].result) == (before, result)
    assert twin.memory == workspace.memory
    Editor(twin.rule_book).add_runway()
    twin.edit_traffic(replace(twin.instance, flights=twin.instance.flights[:1]), "Removed some.")
    twin.remove(first)
    assert (workspace.question, names(workspace)) == (before, ["a", "b"])
    assert not workspace.history.back
    assert not workspace.rule_book.airports


def test_closed_tabs_are_forgotten_by_number_by_size_and_in_time(workspace, monkeypatch):
    upload(workspace)
    lobby = Lobby()
    tabs = [lobby.enter(Tab("me", name, workspace=workspace)) for name in "abcdef"]
    tabs[0].connections.add("open")
    assert lobby.model_for("me", "b") is tabs[1]
    assert lobby.model_for("somebody else", "b") is None

    def left_after(seconds):
        lobby.forget_closed(time.monotonic() + seconds)
        return len(lobby.tabs_of("me"))

    assert [left_after(0), left_after(60)] == [6, 1 + limits.MOST_CLOSED_A_VISITOR]
    assert left_after(limits.KEPT_SECONDS + 1) == 1
    lobby.enter(Tab("me", "large", workspace=workspace, memory=workspace.memory))
    monkeypatch.setattr(limits, "MOST_CLOSED_BYTES", 100)
    assert left_after(60) == 1
    assert lobby.has_room("me", limits.MOST_BYTES_A_VISITOR)
    tabs[0].memory = workspace.memory
    assert not lobby.has_room("me", limits.MOST_BYTES_A_VISITOR)
