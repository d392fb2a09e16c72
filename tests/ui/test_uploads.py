"""Every file gives traffic or a way forward, in words that fit a page."""

import gzip
import re
from dataclasses import replace

import pytest

from alp_core.formats.traffic.template import TEMPLATE, TEMPLATE_NAME
from alp_core.problem.errors import InputError
from alp_core.sources.generator import Demand, generate
from alp_ui.frame.upload import intake
from alp_ui.frame.upload.controls import Controls
from alp_ui.frame.upload.separation import use_separation
from alp_ui.frame.upload.summary import left_out_sentence, understood_sentence
from alp_ui.frame.work.reading import read_separation
from alp_ui.frame.work.traffic import OTHER_COSTS, Source, Traffic
from tests.cases import FIXTURES, eventually

LISTS = FIXTURES / "lists"
FLAG = re.compile(r"(?<![\w-])--[a-z]|\balp (solve|check)|command line")
TWO_DAYS = (
    b"id,type,eta\nA,A320,2026-06-01 09:00\nB,A320,2026-06-03 09:00\nC,A320,2026-06-03 10:00\n"
)


def upload(workspace, name, data=None):
    intake.open_file(workspace, Source(name, data or (LISTS / name).read_bytes()))
    finish(workspace)


def finish(workspace):
    eventually(lambda: intake.settle(workspace) or workspace.pending is None)


def said(workspace):
    """The texts on the page, and the remedies."""
    if workspace.unread is not None:
        return [str(workspace.unread.error)], workspace.unread.error.remedies
    findings = workspace.traffic.findings
    return [each.text for each in findings], [r for each in findings for r in each.remedies]


@pytest.mark.parametrize("name", sorted(path.name for path in LISTS.iterdir()))
def test_no_file_is_a_dead_end_and_no_message_names_a_flag(name, workspace):
    upload(workspace, name)
    texts, remedies = said(workspace)
    if (unread := workspace.unread) is None:
        assert workspace.traffic.name == name
    else:
        assert remedies or unread.table or re.match(r"This is an? ", texts[0])
    source, _ = intake.in_hand(workspace)
    controls = {*Controls.of(workspace, "")._drawers, "columns"}
    for remedy in remedies:
        texts.append(remedy.does)
        if remedy.value is None:
            assert remedy.option in controls
        else:
            intake.open_file(workspace, replace(source, options=source.options.remedied(remedy)))
            finish(workspace)
            texts += said(workspace)[0]
    assert [text for text in texts if FLAG.search(text)] == []


@pytest.mark.parametrize(
    ("name", "data", "sentence", "left_out"),
    [
        (
            TEMPLATE_NAME,
            TEMPLATE,
            "3 arrivals, 2026-06-01 09:00 to 09:01:30",
            "No row was left out.",
        ),
        ("days.csv", TWO_DAYS, "2 arrivals, 2026-06-03 09:00 to 10:00", "1 on other days"),
        (
            "bts_ontime.csv",
            None,
            "4 arrivals at HHH, 2025-03-14 23:55 to 2025-03-15 06:40",
            "1 cancelled",
        ),
    ],
    ids=["template", "days", "bts"],
)
def test_what_was_understood(name, data, sentence, left_out, workspace):
    upload(workspace, name, data)
    assert understood_sentence(workspace.traffic.understood) == sentence
    assert left_out in left_out_sentence(workspace.traffic.understood)


def test_a_packed_file_is_read_elsewhere_and_then_another_way(workspace):
    data = gzip.compress(TWO_DAYS)
    upload(workspace, "days.csv.gz", data)
    assert workspace.traffic.source.data is data
    workspace.rule_book.use_runways(3)
    intake.read_with(workspace, replace(workspace.traffic.source.options, day="2026-06-01"))
    finish(workspace)
    assert (list(workspace.instance.index_of), workspace.rules.runways) == (["A"], 3)
    assert len(workspace.listed) == 1


def test_a_refused_choice_leaves_the_traffic_and_can_be_taken_back(workspace):
    upload(workspace, "days.csv", TWO_DAYS)
    before = workspace.instance
    intake.read_with(workspace, replace(workspace.traffic.source.options, day="2026-06-02"))
    assert workspace.instance is before
    source, _ = intake.in_hand(workspace)
    intake.read_with(workspace, source.options.remedied(workspace.unread.error.remedies[0]))
    assert (workspace.unread, len(workspace.instance), len(workspace.listed)) == (None, 2, 1)


def test_keeping_the_files_runways_brings_them(workspace):
    upload(workspace, "runway_assigned.csv")
    (remedy,) = (each for each in said(workspace)[1] if each.value == "runways=runway")
    intake.read_with(workspace, workspace.traffic.source.options.remedied(remedy))
    assert workspace.rules.runways == 2


def use_table(workspace, name, data=None):
    upload(workspace, name, data)
    assert "separation table" in str(workspace.unread.error)
    use_separation(workspace, workspace.unread.separation)


def test_a_separation_table_is_offered_to_the_open_list_and_says_how_it_was_read(workspace):
    upload(workspace, "five.csv")
    use_table(workspace, "square_uniform.csv")
    assert (workspace.traffic.name, workspace.instance.gap_needed(0, 1)) == ("five.csv", 90)
    use_table(workspace, "separation_nm.csv")
    (note,) = (each for each in workspace.question.notes if "separation" in each)
    assert "separation_nm.csv" in note
    assert "nautical miles became seconds" in note
    intake.read_with(workspace, replace(workspace.traffic.source.options, separation="classic"))
    assert not [each for each in workspace.question.notes if "miles" in each]


@pytest.mark.parametrize("kind", ["upload", "edited", "generated", "sample"])
def test_any_traffic_takes_a_separation_file_with_its_warnings(kind, workspace):
    if kind == "generated":
        workspace.open_traffic(Traffic("Generated", generate(Demand(9, 1))), "euro")
    elif kind != "sample":
        upload(workspace, "five.csv")
    if kind == "edited":
        workspace.edit_traffic(
            replace(workspace.instance, flights=workspace.instance.flights[1:]), ""
        )
    before = workspace.instance.flights
    table = b"minutes,J,H,M,L\n" + b"".join(b"%c,90,90,90,90\n" % each for each in b"JHML")
    use_table(workspace, "odd.csv", table)
    assert (workspace.unread, workspace.instance.flights) == (None, before)
    assert workspace.instance.gap_needed(0, 1) == 5_400
    assert "every value is over 30" in workspace.question.warnings[0]
    use_table(workspace, "right.csv", table.replace(b"90", b"2"))
    assert (workspace.instance.gap_needed(0, 1), workspace.question.warnings) == (120, ())


def test_a_table_for_landings_serves_mixed_traffic_with_a_warning(workspace):
    upload(workspace, "mixed.csv", b"operation,wake,target\nA,M,09:00\nA,M,09:01\nD,M,09:02\n")
    use_table(workspace, "landings.csv", b"s,H,M,L\nH,99,99,99\nM,99,99,99\nL,99,99,99\n")
    assert [workspace.instance.gap_needed(0, follower) for follower in (1, 2)] == [99, 75]
    assert "take-offs keep the usual gaps" in workspace.question.warnings[0]


def test_a_matrix_replaces_that_of_an_or_library_file_if_it_fits(workspace):
    upload(workspace, "same_as_orlib.txt")
    before = workspace.instance
    with pytest.raises(InputError, match=r"two\.csv does not fit same_as_orlib\.txt"):
        use_separation(workspace, read_separation("two.csv", b"0,5\n5,0\n"))
    assert workspace.instance is before
    use_table(workspace, "square_uniform.csv")
    assert (workspace.instance.gap_needed(0, 1), workspace.question.warnings) == (90, ())
    assert workspace.instance.flights == before.flights


def test_a_list_without_costs_has_one_note_of_them_with_its_control(workspace):
    upload(workspace, "five.csv")
    (note,) = (each for each in workspace.traffic.findings if "cost" in each.text)
    assert (workspace.rules.costs, note.remedies) == ("euro", (OTHER_COSTS,))


def test_notes_and_warnings_go_into_a_scenario_and_come_back(workspace):
    upload(workspace, "codeshares.csv")
    asked = workspace.question
    assert asked.notes
    assert "codeshare" in asked.warnings[0]
    for _ in range(2):
        workspace.open_scenario(asked)
    assert workspace.question == asked
    assert len(workspace.listed) == 2
