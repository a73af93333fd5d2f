"""What a log's rows imply, and do not write out."""

from core.importing.tables.reading import Reading, Row
from core.importing.tables.values import is_only_a_kind
from core.model import Settings
from core.model.record import plain
from core.text import msg

Rows = list[tuple[int, Row]]
# How long a vehicle is away on a trip without a logged arrival.
USUAL_ROUND_MIN = 60


def complete(reading: Reading, rows: Rows) -> None:
    _add_arrivals(reading, rows)
    for _, row in rows:
        if row.get("first_triage") in (row.get("triage"), "unknown"):
            row.pop("first_triage", None)
    kinds: dict[str, list[Row]] = {}
    for _, row in rows:
        if is_only_a_kind(row.get("vehicle", "")) and _minute(row, "depart_min") is not None:
            kinds.setdefault(plain(row["vehicle"]), []).append(row)
    for own in kinds.values():
        _number_vehicles(reading, own)


def _minute(row: Row, name: str) -> float | None:
    """None also for the text of a time that was not understood."""
    return row[name] if isinstance(row.get(name), int | float) else None


def _add_arrivals(reading: Reading, rows: Rows) -> None:
    text = msg("The arrival is the departure plus {header}", header=reading.header("drive_min"))
    for number, row in rows:
        left, drive = _minute(row, "depart_min"), row.pop("drive_min", None)
        if left is not None and drive is not None and "arrive_min" not in row:
            row["arrive_min"] = float(left + drive)
            reading.warn(text, number)


def _number_vehicles(reading: Reading, rows: list[Row]) -> None:
    """Trips by just "RTW" go to the fewest vehicles that can have made them."""
    settings, back_at, rides = Settings(), list[float](), dict[object, int]()
    rows, word = sorted(rows, key=lambda row: row["depart_min"]), rows[0]["vehicle"]
    for row in rows:
        left, arrived = row["depart_min"], _minute(row, "arrive_min")
        if (left, row.get("hospital")) in rides:
            continue
        away: float = USUAL_ROUND_MIN
        if arrived is not None and arrived > left:
            away = 2 * (arrived - left) + settings.handover_min + settings.load_min
        vehicle = next((i for i, back in enumerate(back_at) if back <= left), len(back_at))
        back_at[vehicle : vehicle + 1] = [left + away]
        rides[left, row.get("hospital")] = vehicle
    if len(back_at) < 2:
        return
    for row in rows:
        row["vehicle"] = f"{word} ({rides[row['depart_min'], row.get('hospital')] + 1})"
    reading.warn(
        msg(
            '"{word}" does not say which vehicle, so these trips go to the fewest that can have '
            "made them: {count}.",
            word=word,
            count=len(back_at),
        )
    )
