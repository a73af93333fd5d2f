"""A second port for phones, opened from the page. The dashboard itself is not served on it."""

import socket
from collections.abc import Sequence
from threading import Lock, Thread

import uvicorn
from starlette.applications import Starlette
from starlette.middleware import Middleware

from dashboard.app.launch import LAUNCH
from dashboard.app.network import EVERYWHERE, free_port
from dashboard.training.web.access import Gate
from dashboard.training.web.routes import ROUTES

PORTS = range(8601, 8700)
_lock = Lock()


def open_phone_port(address: str = EVERYWHERE[0], ports: Sequence[int] = PORTS) -> None:
    """It stays open until Surgeboard stops. Its port is `LAUNCH.phone_port`."""
    with _lock:
        if LAUNCH.phone_port is None:
            listener = socket.create_server((address, free_port(address, list(ports))))
            app = Starlette(routes=ROUTES, middleware=[Middleware(Gate, outward=True)])
            server = uvicorn.Server(uvicorn.Config(app, log_config=None))
            Thread(target=server.run, args=([listener],), daemon=True).start()
            LAUNCH.phone_port = listener.getsockname()[1]
