"""The mapping of all the sheets that are read together."""

from collections.abc import Sequence

from core.importing.apply.events import code_key
from core.importing.apply.tables import shaped
from core.importing.load.sheet import Sheet
from core.importing.mapping import Doubt, Mapping, TableMap
from core.importing.propose.draft import Context
from core.importing.propose.tables import Proposed, tables_on


def propose(context: Context, earlier: Sequence[Proposed] = ()) -> list[Proposed]:
    """Each table of the context's sheets. What `earlier` found to be a handbook stays so."""
    found: list[Proposed] = []
    for sheet in context.sheets:
        own = [one for one in earlier if (one[0].file, one[0].sheet) == (sheet.file, sheet.name)]
        is_settled = own and all(
            table.kind not in (None, "patients", "log", "travel") for table, _ in own
        )
        found += own if is_settled else tables_on(sheet, context)
    return found


def as_mapping(found: Sequence[Proposed], context: Context) -> tuple[Mapping, list[Doubt]]:
    """With what follows from the tables together: what is left out, and which lists are one log."""
    sheets = {(sheet.file, sheet.name): sheet for sheet in context.sheets}
    tables, doubts = [table for table, _ in found], []
    visible = {(one.file, one.kind) for one in tables if not sheets[one.file, one.sheet].hidden}
    tagged = {one.file for one in tables if one.kind == "log" and "triage" in one.fields}
    has_log = {one.file for one in tables if one.kind == "log" and not one.counts_only}
    for i, (table, own) in enumerate(found):
        sheet = sheets[table.file, table.sheet]
        is_spare = sheet.hidden and (table.file, table.kind) in visible
        counts = table.kind == "patients" and table.fields & {"count", "T1", "T2"}
        is_tally = (counts and table.file in tagged) or (
            table.counts_only and table.file in has_log
        )
        if (is_spare or is_tally) and not context.last("kind", sheet, table.number):
            tables[i] = table.replace(kind=None)
        else:
            doubts += own
    for i, table in enumerate(tables):
        if _has_only(table, "arrive_min"):
            tables[i] = table.replace(joins=_departures_of(table, tables, sheets))
    return Mapping(tables=tables, corrections=context.corrections), doubts


def _has_only(table: TableMap, time: str) -> bool:
    is_list = table.kind == "log" and table.shape != "events" and not table.own_plan
    return is_list and table.fields & {"depart_min", "arrive_min"} == {time}


def _departures_of(
    table: TableMap, tables: list[TableMap], sheets: dict[tuple[str, str], Sheet]
) -> int | None:
    """The nearest list of departures with most of these arrivals' patients or vehicles."""
    name = "patient" if "patient" in table.fields else "vehicle"

    def codes(one: TableMap) -> set[str]:
        frame = shaped(sheets[one.file, one.sheet], one)
        keys = [column.key for column in one.columns if column.field == name]
        return {code_key(text) for key in keys for text in frame.strips[key].texts if text}

    place = tables.index(table)
    for i in sorted(
        range(len(tables)), key=lambda i: (tables[i].file != table.file, i > place, abs(i - place))
    ):
        if _has_only(tables[i], "depart_min") and 2 * len(codes(table) & codes(tables[i])) > len(
            codes(table)
        ):
            return i
    return None
