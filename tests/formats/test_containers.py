"""One list in every container, and tables far longer than a plan."""

import bz2
import gzip
import io
import json
import lzma
import tracemalloc
import zipfile

import pytest

from alp_core import InputError
from alp_core.formats.cells import containers, records
from alp_core.formats.traffic.options import ReadOptions
from alp_core.formats.traffic.reader import parse_traffic
from alp_core.formats.traffic.stages import rows
from alp_core.formats.traffic.template import TEMPLATE
from tests.cases import FIXTURES

FIVE = (FIXTURES / "lists" / "five.csv").read_bytes()
CELLS = [line.split(",") for line in FIVE.decode().split()]
RECORDS = [dict(zip(CELLS[0], row, strict=True)) for row in CELLS[1:]]


def zipped(**files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def ods(table, repeats=1):
    def cell(text):
        kind = (
            f'"time" office:time-value="PT{text[:2]}H{text[3:]}M00S"' if ":" in text else '"string"'
        )
        across = f'table:number-columns-repeated="{repeats}" office:value-type={kind}'
        return f"<table:table-cell {across}><text:p>{text}</text:p></table:table-cell>"

    down = f'table:number-rows-repeated="{repeats}"'
    body = "".join(
        f"<table:table-row {down}>{''.join(map(cell, row))}</table:table-row>" for row in table
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Day">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": content,
    }
    return zipped(**parts)


CONTAINERS = {
    "bzip2": bz2.compress(FIVE),
    "xz": lzma.compress(FIVE),
    "zip": zipped(**{"readme.html": "x" * 999, "__MACOSX/._day.csv": "x" * 999, "day.csv": FIVE}),
    "gzip in zip": zipped(**{"day.csv.gz": gzip.compress(FIVE)}),
    "xlsx in zip": zipped(**{"day.xlsx": (FIXTURES / "lists" / "strict.xlsx").read_bytes()}),
    "xls": (FIXTURES / "lists" / "five.xls").read_bytes(),
    "ods": ods(CELLS),
    "JSON rows": json.dumps(CELLS).encode(),
    "JSON in UTF-16": json.dumps({"count": 5, "flights": RECORDS}).encode("utf-16"),
    "JSON Lines in gzip": gzip.compress("\n".join(map(json.dumps, RECORDS)).encode()),
}


@pytest.mark.parametrize("name", CONTAINERS)
def test_every_container_gives_the_same_traffic(name):
    reading = parse_traffic(CONTAINERS[name])
    assert (reading.instance, reading.warnings) == (parse_traffic(FIVE).instance, ())


def test_the_template_is_read_without_a_warning():
    reading = parse_traffic(TEMPLATE)
    assert (len(reading.instance), reading.warnings, reading.understood.ignored) == (3, (), ())


def test_an_archive_of_two_tables_offers_the_other():
    data = zipped(**{"monday.csv": FIVE, "week/tuesday.csv": FIVE[:-13]})
    (remedy,) = parse_traffic(data).findings[0].remedies
    assert len(parse_traffic(data, ReadOptions().remedied(remedy)).instance) == 4


def test_json_longer_than_the_lookahead_reads_the_same(monkeypatch):
    data = json.dumps(
        {"pages": [{"arrivals": RECORDS[:3]}, {"arrivals": RECORDS[3:]}]}, indent=1
    ).encode()
    whole = parse_traffic(data).instance
    monkeypatch.setattr(records, "_LOOKAHEAD", 120)
    monkeypatch.setattr(containers.Content.blocks, "__defaults__", (7,))
    assert parse_traffic(data).instance == whole == parse_traffic(FIVE).instance


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(FIVE)[:-12], "damaged, cut short"),
        (gzip.compress(b"a,b\n" * 2**18) * 201, "more than the limit of 200 MB"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(FIVE)))), "packed too many times"),
        (gzip.compress(b"a," * 2**21), "no table"),
        (zipped(**{"notes/": ""}), "holds no table"),
        (zipped(**{"[Content_Types].xml": "", "word/document.xml": ""}), "a Word document"),
        (ods([["a"]], repeats=1_000_000), "not a readable|more than"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"a": 1}', "neither a saved scenario nor a list of records"),
        (b'[{"eta": "09:00"},\n{"eta": ]', "Line 2 is not valid JSON"),
        ((FIXTURES / "study_v1.jsonl").read_bytes(), "This is a study"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"<!DOCTYPE html><table>", "a web page"),
        (b'<?xml version="1.0"?><flights/>', "an XML file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_read_is_called_by_its_name(data, cause):
    with pytest.raises(InputError, match=cause):
        parse_traffic(data)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("北京首都", "gbk"),
        ("东方航空", "gbk"),
        ("대한항공", "cp949"),
        ("全日本空輸 ひかり", "cp932"),
        ("Аэрофлот", "cp1251"),
    ],
)
@pytest.mark.parametrize(("plain", "named"), [(0, 1), (3_000, 4_001)])
def test_legacy_code_pages_short_and_long(name, encoding, plain, named):
    airlines = ["QX"] * plain + [name] * named
    text = "airline,target,wake\n" + "".join(
        f"{each},{n * 99},M\n" for n, each in enumerate(airlines)
    )
    assert parse_traffic(text.encode(encoding)).instance.flights[-1].airline == name


def month(days, flights=400):
    """Every flight has a codeshare copy. The third day has one flight more."""
    lines = [
        f"2025-03-{day:02},{airline}{number},X-{number},M,AAA,{'HHH' if number % 4 else 'BBB'},"
        f"{number // 20:02}:{number % 20 * 3:02}\n"
        for day in range(1, days + 1)
        for number in range(1, flights + 1 + (day == 3))
        for airline in ("QX", "QY")
    ]
    return ("date,flight,reg,wake,origin,dest,sta\n" + "".join(lines)).encode()


def test_batches_make_no_difference(monkeypatch):
    options = ReadOptions(from_="2025-03-02 12:00", to="2025-03-03")
    whole = parse_traffic(month(4), options)
    monkeypatch.setattr(rows, "_BATCH_ROWS", 333)
    assert parse_traffic(month(4), options).instance == whole.instance


def test_a_list_too_long_for_a_plan_opens_on_its_busiest_day_in_bounded_memory(monkeypatch):
    monkeypatch.setattr(rows, "_BATCH_ROWS", 1_000)
    monkeypatch.setattr("alp_core.formats.traffic.stages.span.MAX_FLIGHTS", 1_000)
    peaks = []
    for data in (month(5), month(20)):
        tracemalloc.start()
        reading = parse_traffic(data)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert len(reading.instance) == 301
        assert any("2025-03-03, the list's busiest day" in text for text in reading.warnings)
    assert peaks[1] < 2 * peaks[0]


def test_the_limit_counts_what_is_left():
    data = b"target,pier\n" + b"".join(b"%d,%d\n" % (n * 99, n % 1_000) for n in range(21_000))
    assert len(parse_traffic(data, ReadOptions(where={"pier": "7"})).instance) == 21
    with pytest.raises(InputError, match="more than 20,000 rows"):
        parse_traffic(data)
