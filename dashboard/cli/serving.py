"""`surgeboard [FILE]`: start the dashboard."""

import socket
from pathlib import Path
from typing import Annotated

import typer
from platformdirs import user_data_path

import core
from core.store.workspace import Workspace
from dashboard.cli.inputs import load
from dashboard.cli.printing import note
from dashboard.launch import LAUNCH

ADDRESS = "127.0.0.1"
WORKSPACE = "workspace.sqlite"
STREAMLIT_OPTIONS = {
    "server.address": ADDRESS,
    "server.showEmailPrompt": "false",
    "server.fileWatcherType": "none",
    "server.maxUploadSize": "50",
    "browser.gatherUsageStats": "false",
    "client.toolbarMode": "minimal",
    "client.showErrorLinks": "false",
    "runner.magicEnabled": "false",
    "logger.hideWelcomeMessage": "true",
    "theme.base": "light",
    "theme.primaryColor": "#1f5fa8",
    "theme.baseFontSize": "15",
}


def open_dashboard(
    file: Annotated[str | None, typer.Argument(help="An incident file or a sample.")] = None,
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="Default: the first free one from 8501.")
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the page in a browser.")] = True,
    offline: Annotated[
        bool, typer.Option("--offline", help="Make no outside request, so load no map tiles.")
    ] = False,
    workspace: Annotated[
        Path | None,
        typer.Option(help="The file that keeps your work. Default: in your data folder."),
    ] = None,
) -> None:
    """Open the dashboard. This is what `surgeboard` does with no command."""
    LAUNCH.source, LAUNCH.offline = file, offline
    LAUNCH.incident = load(file) if file else None
    try:
        LAUNCH.workspace = Workspace(workspace or user_data_path("Surgeboard", False) / WORKSPACE)
    except core.InputError as error:
        LAUNCH.workspace_problem = str(error)
        note(f"{error}. Nothing will be saved; --workspace picks another file.")
    port = _free_port([port] if port else list(range(8501, 8601)))
    options = STREAMLIT_OPTIONS | {"server.port": port, "server.headless": str(not browser).lower()}
    typer.echo(f"Surgeboard is at http://{ADDRESS}:{port} (Ctrl+C stops it)", err=True)

    from streamlit.web import cli

    script = Path(__file__).parents[1] / "app.py"
    cli.main(["run", str(script), *(f"--{name}={value}" for name, value in options.items())])


def _free_port(ports: list[int]) -> int:
    for port in ports:
        try:
            socket.create_server((ADDRESS, port)).close()
        except OSError:
            continue
        return port
    raise core.InputError(f"port {ports[0]} is in use or not allowed; choose another with --port")
