"""The settings in the user's words. Each goes by its path, such as "t1_curve.start"."""

from core.clinical.triage import triage_name
from core.text import msg

DEADLINES = msg("In time: minutes from injury to care")
CURVES = msg("Survival curves: training assumptions, not clinical figures")
GROUPS = {
    DEADLINES: {
        f"{tag.lower()}_deadline_min": msg("{triage} deadline (min)", triage=triage_name(tag))
        for tag in ("T1", "T2")
    },
    msg("Times and rescue"): {
        "load_min": msg("Loading a patient (min)"),
        "handover_min": msg("Handover at hospital (min)"),
        "transfer_min": msg("Transfer after a wrong hospital (min)"),
        "horizon_min": msg("No care counts as care after (min)"),
        "rescue_threshold": msg("Rescued from a survival of (0 to 1)"),
    },
    CURVES: {
        f"{tag.lower()}_curve.{field}": label.fill(triage=triage_name(tag))
        for tag in ("T1", "T2")
        for field, label in (
            ("start", msg("{triage} survival at first (0 to 1)")),
            ("half_min", msg("{triage} halves after (min)")),
            ("steepness", msg("{triage} steepness")),
        )
    },
    msg("What a minute of waiting weighs"): {
        "weight_t1_level1": msg("T1 needing level 1"),
        "weight_t1": msg("Other T1"),
        "weight_other": msg("T2 and T3"),
    },
    msg("Estimated travel times"): {
        "ambulance_start_min": msg("Ambulance: every trip (min)"),
        "ambulance_min_per_km": msg("Ambulance: each km (min)"),
        "helicopter_start_min": msg("Helicopter: every flight (min)"),
        "helicopter_kmh": msg("Helicopter: speed (km/h)"),
    },
}
SWITCHES = {
    "unlimited_ambulances": msg("Unlimited ambulances"),
    "carry_t3": msg("Take T3 patients to hospital too"),
}
# These only shape new work, so the region alone shows them.
FOR_A_CALL = {"level1_share": msg("Share of T1s who need level 1 (0 to 1)")}
SETTING_LABELS = (
    SWITCHES
    | FOR_A_CALL
    | {path: label for group in GROUPS.values() for path, label in group.items()}
)
