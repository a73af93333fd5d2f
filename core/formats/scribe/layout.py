"""What the writer and the reader of a scribe's workbook agree on."""

from core.text import msg

# The hidden sheet's first cell. Beside it stands the language, and under it the packed incident.
MARK = "Surgeboard exercise"
TEAM_NAME = msg("Team")
START = msg("Clock at the start")
STAYS = msg("stays")
# By the field of a log's row, in the order of the sheet and of the paper form.
COLUMNS = {
    "patient": msg("Patient"),
    "triage": msg("Triage"),
    "vehicle": msg("Vehicle"),
    "hospital": msg("Hospital"),
    "depart_min": msg("Left at"),
    "arrive_min": msg("Arrived at"),
    "dispatch_min": msg("Vehicle called at"),
}
HOW = (
    msg(
        "One row a patient, with the team's own tag. Two in one vehicle get the same vehicle, "
        "hospital and time. The arrival may stay empty."
    ),
    msg(
        "For a patient who stays at the scene, write “{stays}” as the hospital. For a vehicle that "
        "is called, fill in a row with only that vehicle and the last column.",
        stays=STAYS,
    ),
)


def how_to_write_times(*, has_start: bool) -> str:
    if has_start:
        return msg(
            "Write times as 14:05 or 14.05. If the clock began at another time, correct the start."
        )
    return msg("Write times as minutes from the start, or give the start and write them as 14:05.")
