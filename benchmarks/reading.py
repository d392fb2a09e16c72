"""Reading flight lists: time and peak memory, beside pandas on the same bytes."""

import gzip
import json
import tempfile
import time
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from alp_core import InputError, read
from alp_core.formats.tables import to_traffic_file
from alp_core.problem.limits import MAX_FLIGHTS, MAX_UNPACKED_BYTES
from alp_core.sources.generator import Demand, generate
from alp_core.system.workers import Channel, WorkerPool
from benchmarks.measure import header, peak_mb, row

_STATISTICS = "FL_DATE,OP_CARRIER,OP_CARRIER_FL_NUM,ORIGIN,DEST,CRS_DEP_TIME,CRS_ARR_TIME,CANCELLED"
_SPARE_COLUMNS = 40
_ROWS_A_DAY = 18_000


def reading() -> None:
    """pandas only loads the cells: it reads no times, and checks nothing."""
    header("File", "MB", "Flights", "CPU s", "Peak MB", "pandas CPU s", "pandas peak MB")
    with tempfile.TemporaryDirectory() as folder:
        for name, path in _files(Path(folder)):
            flights, seconds, peak = _in_a_process("_ours", path)
            baseline = (None, None) if flights == "refused" else _in_a_process("_pandas", path)[1:]
            row([name, path.stat().st_size / 2**20, flights, seconds, peak, *baseline])


def _files(folder: Path) -> Iterator[tuple[str, Path]]:
    traffic = generate(Demand(MAX_FLIGHTS))
    for suffix in (".csv", ".xlsx"):
        (path := folder / f"list{suffix}").write_bytes(to_traffic_file(traffic, suffix))
        yield f"Generated, {suffix[1:]}", path
    with (path := folder / "board.jsonl").open("w") as file:
        for flight in traffic.flights:
            arrival = {"iata": "HHH", "scheduled": 1_741_910_400 + int(flight.target)}
            record = {"callsign": flight.id, "type": flight.aircraft_type, "arrival": arrival}
            print(json.dumps(record), file=file)
    yield "Generated, JSON Lines", path
    with (path := folder / "statistics.csv").open("w") as file:
        print(_STATISTICS + ",spare" * _SPARE_COLUMNS, file=file)
        file.writelines(_statistics(0.99 * MAX_UNPACKED_BYTES))
    yield "On-time statistics of 100 airports", path
    with gzip.open(path := folder / "endless.csv.gz", "wb", compresslevel=1) as packed:
        for _ in range(5 * MAX_UNPACKED_BYTES >> 20):
            packed.write(b"9:0\n" * 2**18)
    yield "1 GB in gzip", path


def _statistics(size: float) -> Iterator[str]:
    spare, number = ",12.00" * _SPARE_COLUMNS, 0
    while size > 0:
        day = date(2025, 1, 1) + timedelta(number // _ROWS_A_DAY)
        leaves, lands = (divmod((number * 7 + later) % 1_440, 60) for later in (0, 95))
        ends = f"A{number % 97:02},A{number * number % 100:02}"
        times = f"{leaves[0]:02}{leaves[1]:02},{lands[0]:02}{lands[1]:02}"
        line = f"{day},QX,{number % _ROWS_A_DAY},{ends},{times},{int(number % 53 == 0)}{spare}\n"
        size, number = size - len(line), number + 1
        yield line


def _in_a_process(reader: str, path: Path) -> tuple[int | str, float, int]:
    with WorkerPool(most_idle=0).borrow() as worker:
        messages = worker.call(f"benchmarks.reading:{reader}", path, poll=1)
        measured: tuple[int | str, float, int] = next(filter(None, messages))
    return measured


def _ours(channel: Channel, path: Path) -> None:
    began = time.process_time()
    try:
        flights: int | str = len(read(path))
    except InputError:
        flights = "refused"
    channel.send((flights, time.process_time() - began, peak_mb()))


def _pandas(channel: Channel, path: Path) -> None:
    import pandas as pd

    began = time.process_time()
    if path.suffix == ".jsonl":
        frame = pd.json_normalize(list(map(json.loads, path.read_text().splitlines())))
    else:
        frame = pd.read_excel(path) if path.suffix == ".xlsx" else pd.read_csv(path)
    channel.send((len(frame), time.process_time() - began, peak_mb()))
