"""What the sources of the main roads lack or have wrong. Positions are (latitude, longitude).

The points were set by hand, to about a kilometre, and are under the network's licence (ODbL).
"""

from core.places.towns import Position

# Each point of a road is joined to the network where that passes close by.
ROADS: dict[str, list[Position]] = {
    "N62 Westerscheldetunnel": [(51.49, 3.75), (51.43, 3.76), (51.33, 3.79), (51.29, 3.83)],
    "N62 Terneuzen to Zelzate": [(51.29, 3.83), (51.25, 3.85), (51.19, 3.83)],
    "N61 Breskens to Terneuzen": [(51.39, 3.55), (51.35, 3.55), (51.32, 3.68), (51.29, 3.83)],
    "N290 Terneuzen to Sint-Niklaas": [(51.29, 3.83), (51.31, 3.92), (51.28, 4.04), (51.22, 4.09)],
    "R2 Liefkenshoektunnel": [(51.24, 4.23), (51.28, 4.27), (51.30, 4.31), (51.33, 4.33)],
    "N256 Zeelandbrug": [(51.49, 3.87), (51.54, 3.86), (51.59, 3.87), (51.64, 3.92), (51.65, 3.94)],
    "N59 Schouwen-Duiveland": [
        (51.70, 3.80),
        (51.65, 3.94),
        (51.65, 4.02),
        (51.66, 4.10),
        (51.68, 4.16),
        (51.70, 4.19),
        (51.71, 4.30),
        (51.70, 4.38),
    ],
    "N57 Oosterscheldekering": [
        (51.50, 3.63),
        (51.57, 3.62),
        (51.60, 3.68),
        (51.67, 3.73),
        (51.70, 3.80),
    ],
    "N57 Brouwersdam": [(51.70, 3.80), (51.74, 3.82), (51.79, 3.87), (51.81, 3.96), (51.82, 4.03)],
    "N257 Philipsdam": [(51.68, 4.15), (51.66, 4.18), (51.61, 4.19), (51.58, 4.28)],
    "B437 Wesertunnel": [(53.40, 8.15), (53.40, 8.30), (53.43, 8.46), (53.44, 8.53), (53.44, 8.60)],
    "B96 Rügenbrücke": [
        (54.28, 13.08),
        (54.31, 13.11),
        (54.33, 13.15),
        (54.37, 13.27),
        (54.41, 13.42),
    ],
    "B207 Fehmarnsundbrücke": [
        (54.29, 10.90),
        (54.36, 11.01),
        (54.38, 11.10),
        (54.41, 11.12),
        (54.45, 11.18),
    ],
}
# Outlines of land that Natural Earth draws as water, or leaves out.
LAND: dict[str, list[Position]] = {
    "Flevoland": [
        (52.33, 5.13),
        (52.40, 5.14),
        (52.45, 5.29),
        (52.52, 5.43),
        (52.56, 5.48),
        (52.61, 5.63),
        (52.66, 5.59),
        (52.78, 5.60),
        (52.85, 5.70),
        (52.80, 6.00),
        (52.50, 6.00),
        (52.20, 5.60),
        (52.24, 5.30),
    ],
}
# Lines of open water, where Natural Earth joins shores that no road joins.
WATER: dict[str, list[Position]] = {
    "Sylt's dam, which carries only a railway": [(55.10, 8.52), (54.95, 8.55), (54.82, 8.55)],
}
