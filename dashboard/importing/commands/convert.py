"""`surgeboard convert`."""

from typing import Annotated

import typer

from core import Incident, InputError
from core.importing.text import read_bytes
from core.text import msg, plural_msg
from dashboard.app.terminal import options
from dashboard.app.terminal.inputs import File, Output, load_whole, write_exercise
from dashboard.app.terminal.output import note, progress

BUILT_IN = "built-in"
Roads = Annotated[
    str | None,
    typer.Option(
        metavar=f"{BUILT_IN}|EXTRACT.osm.pbf",
        help=msg("Add the missing drives, over the main roads or an OpenStreetMap extract."),
    ),
]


def convert(
    file: File,
    output: Output,
    sheet: options.SheetName = None,
    start: options.Start = None,
    column: options.Columns = None,
    word: options.Words = None,
    scheme: options.Scheme = None,
    times: options.Times = None,
    unit: options.Unit = None,
    axes: options.Axes = "check",
    accept: options.Accept = False,
    mapping: options.MappingFile = None,
    save_mapping: options.SaveMapping = None,
    roads: Roads = None,
) -> None:
    choices = options.choices_of(
        start=start,
        column=column,
        word=word,
        scheme=scheme,
        times=times,
        unit=unit,
        axes=axes,
        accept=accept,
        mapping=mapping,
    )
    exercise = load_whole(file, choices=choices, sheet=sheet, save_mapping=save_mapping)
    if roads is not None:
        exercise = exercise._replace(incident=_with_roads(exercise.incident, roads))
    write_exercise(output, exercise)


def _with_roads(incident: Incident, roads: str) -> Incident:
    """Where an extract ends, the main roads go on."""
    from core.places.roads import with_road_times
    from core.places.roads.extract import read_extract
    from core.places.roads.notes import road_notes, road_times_added

    changed = incident
    if roads != BUILT_IN:
        content = read_bytes(roads)
        try:
            with progress(msg("Reading the roads")) as report:
                changed = with_road_times(changed, read_extract(content, incident, report))
        except InputError as error:
            raise error.within(roads) from None
    changed = with_road_times(changed)
    if changed == incident:
        note(msg("Nothing changed: these roads add no time to those you have."))
    elif count := road_times_added(incident, changed):
        note(
            plural_msg(
                "{count:,} driving time was worked out over the roads.",
                "{count:,} driving times were worked out over the roads.",
                count,
            )
        )
    for sentence in road_notes(changed):
        note(sentence)
    return changed
