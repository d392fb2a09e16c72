from dataclasses import replace

import pytest

from alp_core.formats.stored.airport_file import read_airport
from alp_core.problem.airport import Airport, Dependency, Runway
from alp_core.problem.errors import InputError
from alp_core.problem.rules import Closure, Pin, Rules
from alp_ui.airport.edits import Editor
from alp_ui.frame.rule_book import LIKE_RUNWAYS, RuleBook
from tests.cases import sample

DAY = sample("by_hand")
NINE = 9 * 3_600
CLOSURE, PIN = Closure("27R", NINE, NINE + 60), Pin("HEAVY", "27R")


@pytest.fixture
def book():
    book = RuleBook()
    book.open_new(DAY, "file")
    book.use_layout("Close parallels")
    book.add(CLOSURE)
    book.add(PIN)
    return book


def runways_of(book):
    rules = book.rules
    return [rules.runway_name(rule.runway) for rule in (*rules.closures, *rules.pins)]


def waiting(book):
    return [each.rule for each in book.set_aside]


def with_runways(instance, *runways):
    return replace(instance, flights=[replace(each, runways=runways) for each in instance.flights])


def test_closures_and_pins_follow_a_name_and_never_a_number(book):
    book.open_airport(Airport((Runway("27R"), Runway("09"))))
    assert (runways_of(book), book.rules.closures[0].runway) == (["27R", "27R"], 1)
    book.use_layout(LIKE_RUNWAYS)
    assert (book.rules, waiting(book)) == (Rules(2), [CLOSURE, PIN])
    book.use_layout("Staggered parallels")
    assert (runways_of(book), waiting(book)) == (["27R", "27R"], [])


def test_what_was_set_aside_can_be_moved_or_removed_once(book):
    book.use_layout("One mixed runway")
    book.move(CLOSURE, "27")
    book.discard(PIN)
    book.move(PIN, "27")
    assert (runways_of(book), book.rules.pins, waiting(book)) == (["27"], (), [])


def test_a_pin_waits_while_its_runway_or_the_cap_bars_it(book):
    book.use_layout("Segregated parallels")
    assert [each.reason for each in book.set_aside] == ["it may not use runway 27R"]
    book.set(replace(book.rules, pins=(Pin("HEAVY", time=NINE + 300),)))
    assert not book.set_aside  # the newer pin replaces it
    book.change(max_delay=299)
    assert [each.reason for each in book.set_aside] == ["that time is past the cap on delay"]
    book.change(max_delay=300)
    assert (book.rules.pins, book.problems) == ((Pin("HEAVY", time=NINE + 300),), ())


def test_edits_carry_everything_along_and_can_be_undone(book):
    before, editor = book.rules, Editor(book)
    left, right = map(editor.handle, ("27L", "27R"))
    editor.rename_runway(right, " 09 ")
    assert (runways_of(book), book.label) == (["09", "09"], "Close parallels (edited)")
    editor.set_gap((right, left), "arrival_arrival", "45 s")
    assert book.rules.layout.dependencies == (Dependency(("27L", "09"), 45, 0, 60, "wake"),)
    editor.remove_runway(left)
    editor.change_runway(right, "use", "arrivals")
    assert book.rules.layout.runways == (Runway("09", "arrivals"),)
    assert runways_of(book) == ["09", "09"]
    for _ in range(4):
        book.undo()
    assert (book.rules, book.airports, book.label) == (before, {}, "Close parallels")


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda editor, pair: editor.rename_runway(pair[0], "27r"), "name 27r is repeated"),
        (lambda editor, pair: editor.rename_runway(pair[0], " "), "27L keeps its own"),
        (lambda editor, pair: editor.set_gap(pair, "arrival_arrival", "-5"), "27L and 27R.*'-5'"),
        (lambda editor, pair: editor.set_gap(pair, "arrival_arrival", "soon"), "not 'soon'"),
        (lambda editor, pair: editor.change_runway("gone", "use", "mixed"), "no longer there"),
    ],
)
def test_a_bad_edit_names_its_cause_and_changes_nothing(book, edit, cause):
    before, editor = book.rules, Editor(book)
    with pytest.raises(InputError, match=cause):
        edit(editor, tuple(map(editor.handle, ("27L", "27R"))))
    assert (book.rules, book.airports) == (before, {})


def test_an_airport_that_came_with_traffic_goes_with_it():
    book = RuleBook()
    book.open_new(DAY, "euro", Rules(airport=read_airport("staggered")))
    assert book.label == "Staggered parallels"
    book.open_new(with_runways(DAY, "09R", "09L"), "file")
    assert (book.rules.layout.names, book.problems) == (("09L", "09R"), ())
    book.open_new(DAY, "file")
    assert book.rules == Rules(2)


def test_a_chosen_layout_stays_for_an_upload_but_not_for_a_sample(book):
    book.open_new(DAY, "euro")
    assert book.rules == Rules(airport=read_airport("close"), costs="euro")
    book.open_new(DAY, "file", Rules(1))
    assert book.rules == Rules(1)


def test_an_airport_that_the_user_built_is_never_dropped(book):
    Editor(book).add_runway()
    book.change(buffer=10)
    built = book.rules.layout
    book.open_new(DAY, "file", Rules(1))
    assert (book.rules.layout, runways_of(book)) == (built, [])
    book.use_passed_over()
    assert book.rules == Rules(1)
    book.open_saved(DAY, Rules(airport=replace(built, rate=30)))
    assert list(book.airports) == [built.name, f"{built.name} (2)"]
    book.use_layout(built.name)
    assert book.rules.layout == built


def test_a_files_buffer_and_rate_can_be_lifted_and_hold_on_other_layouts(book):
    book.open_airport(Airport((Runway("A"),), name="Mine", buffer=5, rate=30))
    book.change(rate=None)
    assert list(book.airports.values()) == [Airport((Runway("A"),), name="Mine", buffer=5)]
    book.use_layout("One mixed runway")
    assert book.rules.layout == replace(read_airport("single"), buffer=5)


def test_a_shipped_layout_that_was_saved_with_a_buffer_keeps_it_for_new_traffic(book):
    saved = replace(read_airport("close"), buffer=5)
    for _ in range(2):
        book.open_airport(saved)
    book.open_new(DAY, "file", Rules(1))
    assert (book.rules.layout, len(book.airports)) == (saved, 1)
