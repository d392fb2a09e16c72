"""Where a separation file has its values: in a labelled table, a bare square or a row a pair."""

from typing import NamedTuple

from alp_core.formats.cells.sheets import Row, Sheet
from alp_core.formats.traffic.separation_words import (
    FOLLOWER,
    LEADER,
    Unit,
    other_role,
    role_of_column,
    roles_in,
    split_class,
    units_in,
)
from alp_core.formats.traffic.wake_words import is_category, letters_of, word_of
from alp_core.problem.errors import InputError
from alp_core.problem.separation import SeparationMatrix, split_label

_MOST_PAIRED_CLASSES = 141  # whose pairs fill the longest sheet


class Layout(NamedTuple):
    """A square of cells as the file has it, and what its labels say."""

    classes: list[str] | None  # None for a bare square
    cells: list[list[str]]
    rows: list[int]  # the number of each row, and of each column, for messages
    columns: list[int]
    corner: str = ""
    by_row: str | None = None  # the role of the rows
    units: tuple[Unit, ...] = ()
    pair_rows: dict[tuple[int, int], int] | None = None  # in the long form

    def where(self, row: int, column: int) -> str:
        if self.pair_rows is None or self.classes is None:
            return f"Row {self.rows[row]}, column {self.columns[column] + 1}"
        if number := self.pair_rows.get((row, column)):
            return f"Row {number}"
        return f"For {self.classes[column]} behind {self.classes[row]}"


def header_score(cells: tuple[str, ...]) -> int:
    """Tells the header from a title above it."""
    if len(cells) > 50:
        return 0
    short = [cell for cell in cells if 0 < len(cell) < 40]
    if {LEADER, FOLLOWER} <= set(map(role_of_column, short)) and len(short) > 2:
        return 3
    named = sum(is_category(word_of(split_label(split_class(cell)[0])[1])) for cell in short)
    return named if named > 1 and not any(cell[0].isdigit() for cell in short) else 0


def layout_of(sheet: Sheet) -> Layout:
    if pairs := _pairs(sheet):
        return pairs
    SeparationMatrix.require_size(len(sheet.rows))
    margin = min(next(place for place, cell in enumerate(row.cells) if cell) for row in sheet.rows)
    for labels in (margin, margin + 1, len(sheet.headers) - 1):
        if table := _labelled(sheet, labels, margin):
            return table
    leaders = sheet.column(margin)
    if not all(cell[:1].isdigit() or cell in ("-", "–") for cell in leaders):
        followers = [name for name in sheet.headers[margin + 1 :] if name]
        raise InputError(
            f"The rows are for {', '.join(leaders[:10])} but the columns for "
            f"{', '.join(followers[:10])}. They must name the same classes."
        )
    rows = [Row(max(1, sheet.rows[0].number - 1), sheet.headers), *sheet.rows]
    if uneven := [row for row in rows if sum(map(bool, row.cells)) > len(rows)]:
        raise InputError(
            f"Row {uneven[0].number} has more values than there are rows ({len(rows)})."
        )
    columns = list(range(margin, margin + len(rows)))
    return Layout(None, _cells(rows, columns), [row.number for row in rows], columns)


def _labelled(sheet: Sheet, labels: int, margin: int) -> Layout | None:
    corner = "".join(sheet.headers[labels : labels + 1])
    rows = [row for row in sheet.rows if sum(map(bool, row.cells)) > 1 or _is_class(row, sheet)]
    side = [split_class("".join(row.cells[labels : labels + 1])) for row in rows]
    top = {
        place: split_class(name)
        for place, name in enumerate(sheet.headers)
        if name and place != labels
    }
    if corner[:1].isdigit() or not rows:
        return None
    for same in (str.casefold, _meaning):
        column_of = {same(name): place for place, (name, _, _) in top.items()}
        columns = [column_of.get(same(name), labels) for name, _, _ in side]
        if labels not in columns and len(set(columns)) == len(rows):
            break
    else:
        return None
    heads = [top[place] for place in columns]
    roles = [role for _, role, _ in side if role]
    roles += [other_role(role) for _, role, _ in heads if role]
    if labels == margin + 1:  # a word beside the rows, as from a merged cell
        roles += roles_in(" ".join(sheet.column(margin)))
        corner = f"{sheet.headers[margin]} {corner}".strip()
    return Layout(
        [name for name, _, _ in side],
        _cells(rows, columns),
        [row.number for row in rows],
        columns,
        corner,
        next(iter(roles), None),
        tuple(unit for _, _, unit in (*heads, *side) if unit),
    )


def _is_class(row: Row, sheet: Sheet) -> bool:
    """Whether a row with one cell is a class with no values, rather than a remark."""
    return "".join(row.cells) in sheet.headers


def _meaning(label: str) -> str:
    """The same for "Heavy" and "H"."""
    operation, category = split_label(label)
    return operation + letters_of(False).get(word_of(category), word_of(category))


def _pairs(sheet: Sheet) -> Layout | None:
    headers, rows = sheet.headers, list(sheet.rows)
    roles = [role_of_column(name) for name in headers]
    if roles.count(LEADER) == roles.count(FOLLOWER) == 1:
        ends = [roles.index(LEADER), roles.index(FOLLOWER)]
    elif len(headers) == 3 and headers[2][:1].isdigit() and all(map(str.isalpha, headers[:2])):
        ends, rows = [0, 1], [Row(max(1, rows[0].number - 1), headers), *rows]
    else:
        return None
    numeric = [
        place
        for place in range(len(headers))
        if place not in ends and any(cell[:1].isdigit() for cell in sheet.column(place))
    ]
    if len(numeric) > 1:  # such as an index, or both miles and seconds
        stated = {place: units[0] for place in numeric if (units := units_in(headers[place]))}
        timed = [place for place, unit in stated.items() if not unit.is_distance]
        numeric = timed or list(stated) or [place for place in numeric if place > max(ends)]
    if len(numeric) != 1:
        raise InputError("Beside the leader and the follower there must be one column of values.")
    lines = _cells(rows, [*ends, *numeric])
    names = {name.casefold(): name for line in lines for name in line[:2] if name}
    if len(names) > _MOST_PAIRED_CLASSES:
        raise InputError(
            f"A row for each pair serves up to {_MOST_PAIRED_CLASSES} classes, not "
            f"{len(names):,}. Write a square table instead."
        )
    place_of = {name: place for place, name in enumerate(names)}
    cells = [[""] * len(names) for _ in names]
    pair_rows: dict[tuple[int, int], int] = {}
    for row, (leader, follower, value) in zip(rows, lines, strict=True):
        if not (leader and follower):
            raise InputError(f"Row {row.number} needs both a leader and a follower.")
        ahead, behind = pair = place_of[leader.casefold()], place_of[follower.casefold()]
        if pair in pair_rows and cells[ahead][behind] != value:
            raise InputError(
                f"Rows {pair_rows[pair]} and {row.number} differ on {follower} behind {leader}."
            )
        cells[ahead][behind], pair_rows[pair] = value, row.number
    unit = tuple(units_in(headers[numeric[0]])[:1])
    return Layout(list(names.values()), cells, [], [], "", LEADER, unit, pair_rows)


def _cells(rows: list[Row], columns: list[int]) -> list[list[str]]:
    padding = ("",) * (max(columns) + 1)
    return [
        [padded[place] for place in columns] for padded in (row.cells + padding for row in rows)
    ]
