import re
import socket
import subprocess
import sys
import tomllib
from types import SimpleNamespace

import pytest

import core
import run
from dashboard.app import network


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        ("NewConnectionError(...)\nERROR: No matching distribution found", "no internet"),
        ("ERROR: No matching distribution found for numba", "this version of Python"),
        ("OSError: [WinError 5] Access is denied", "cannot be written to"),
        ("Something new", "Something new\nThe cause is in the lines above"),
    ],
)
def test_a_failed_install_names_its_cause(output, cause):
    assert cause in run.cause_of(output)


@pytest.mark.parametrize("name", ["requirements.lock", "requirements-dev.lock"])
def test_a_lock_pins_every_dependency_and_names_no_index(name):
    def names(lines):
        return {re.match(r"[\w.-]+", line)[0].lower() for line in lines}

    lines = (run.ROOT / name).read_text("utf-8").splitlines()
    project = tomllib.loads((run.ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+( ; [^/]*)?", line) for line in lines)
    assert names(project["dependencies"]) <= names(lines)


def test_the_folder_reaches_python_as_ascii_whatever_its_name(tmp_path):
    folder = tmp_path / "Übung é"
    folder.mkdir()
    (folder / "run.py").write_bytes((run.ROOT / "run.py").read_bytes())
    program = (
        "import run, sys; assert run.ON_PATH.isascii(); exec(run.ON_PATH); assert sys.path[0] == "
        "str(run.ROOT)"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=folder).returncode == 0


def test_a_port_that_binds_but_answers_is_in_use(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        monkeypatch.setattr(socket, "create_server", lambda *_, **__: socket.socket())
        with pytest.raises(core.InputError, match="already in use"):
            network.free_port("127.0.0.1", [taken.getsockname()[1]])


def test_every_adapter_is_offered(monkeypatch):
    adapters = {
        "VPN": "10.8.0.2",
        "Wi-Fi": "192.168.1.7",
        "Loopback": "127.0.0.1",
        "Cable": "169.254.0.9",
    }
    addresses = {
        k: [SimpleNamespace(address=v, family=socket.AF_INET)] for k, v in adapters.items()
    }
    monkeypatch.setattr(network.psutil, "net_if_addrs", lambda: addresses)
    monkeypatch.setattr(
        network.psutil, "net_if_stats", lambda: dict.fromkeys(adapters, SimpleNamespace(isup=True))
    )
    assert list(network.own_addresses().values()) == ["Wi-Fi", "VPN"]
