"""`surgeboard tags`: play a stream of electronic tags into a live exercise, to show how."""

import json
import random
import time
from http.client import HTTPConnection, HTTPException
from typing import Annotated, Any

import typer

from core import InputError
from core.text import msg
from dashboard.app.terminal.inputs import Seed
from dashboard.app.terminal.output import printable
from dashboard.app.text.language import language

# Those of a patient who walks, a T2, and two kinds of T1, with all that any triage rule asks.
MEASURED = ("breaths", "systolic", "gcs", "pulse", "refill_seconds")
SIGNS = ((16, 125, 15, 80, 1), (22, 105, 14, 100, 2), (34, 85, 12, 125, 3), (8, 60, 6, 130, 4))
NOT_FOUND = {"lethal_injury": False, "unstoppable_bleeding": False, "stridor": False}
SIGN_WEIGHTS = (3, 4, 2, 1)
# One report in this many says that the patient before has got worse.
WORSE_EVERY = 8


def call(host: str, port: int, code: str, path: str, body: object = None) -> tuple[int, Any]:
    """One request to a Surgeboard: the status and the JSON of its answer."""
    connection = HTTPConnection(host, port, timeout=30)
    try:
        content = None if body is None else json.dumps(body)
        headers = {
            "Authorization": f"Bearer {code}",
            "Content-Type": "application/json",
            "Accept-Language": language(),
        }
        connection.request("POST" if content else "GET", path, content, headers)
        response = connection.getresponse()
        return response.status, json.loads(response.read())
    except (OSError, HTTPException, ValueError) as error:
        raise InputError(
            msg(
                "no Surgeboard answers on {host}, port {port}: {error}",
                host=host,
                port=port,
                error=str(error),
            )
        ) from None
    finally:
        connection.close()


def tags(
    passcode: Annotated[str, typer.Option(help=msg("The trainer's or the field's code."))],
    host: Annotated[str, typer.Option(help=msg("Where the exercise runs."))] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=1, max=65535)] = 8501,
    count: Annotated[int, typer.Option(min=1, help=msg("How many reports."))] = 30,
    pause: Annotated[float, typer.Option(min=0, max=3600, help=msg("Seconds between two."))] = 2,
    seed: Seed = 0,
) -> None:
    """Post `count` made-up reports, and print the hospital that is proposed for each."""

    def ask(path: str, body: object = None) -> Any:
        status, answer = call(host, port, passcode, path, body)
        if status != 200:
            raise InputError(answer["error"])
        return answer

    rng, stations = random.Random(seed), ask("/api/stations")
    for number in range(1, count + 1):
        kind = rng.choices(range(len(SIGNS)), SIGN_WEIGHTS)[0]
        tag = {"id": f"tag-{number}", "station": rng.choice(stations)["id"] if stations else None}
        if number % WORSE_EVERY == 0:
            kind, tag = len(SIGNS) - 1, {"id": f"tag-{number - 1}"}
        signs = dict(zip(MEASURED, SIGNS[kind], strict=True)) | NOT_FOUND
        answer = ask("/api/patients", {**tag, **signs, "walking": kind == 0})
        where = answer["hospital_name"] or answer["reason"]
        print(
            printable(f"{answer['id']}  {answer['triage']}  {where}  {answer['physician'] or ''}")
        )
        time.sleep(pause)
