"""This computer's ports and addresses."""

import ipaddress
import socket

import psutil

from core import InputError
from core.text import msg

LOOPBACK = "127.0.0.1"
EVERYWHERE = ("0.0.0.0", "::")
FIREWALL = msg("If a firewall asks, allow Python on private networks, or phones cannot connect.")


def free_port(address: str, ports: list[int]) -> int:
    """The first of `ports` that can be listened on. Raises `InputError` if there is none."""
    cause = ""
    for port in ports:
        try:
            socket.create_server((address, port), family=_family(address)).close()
        except (OSError, UnicodeError, TypeError) as error:
            cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
            continue
        if not answers(address, port):  # Windows lets a second program bind a port in use.
            return port
        cause = msg("it is already in use")
    raise InputError(
        msg(
            "port {port} on {address} cannot be used: {cause}. See --port and --listen",
            port=ports[0],
            address=address,
            cause=cause,
        )
    )


def _family(address: str) -> socket.AddressFamily:
    return socket.AF_INET6 if ":" in address else socket.AF_INET


def answers(address: str, port: int) -> bool:
    """Whether a program accepts connections on this port."""
    with socket.socket(_family(address)) as probe:
        probe.settimeout(0.25)
        host = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(address, address)
        return probe.connect_ex((host, port)) == 0


def own_addresses() -> dict[str, str]:
    """Each adapter's name by its address, those of a usual home or school network first."""
    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = {
        one.address: name
        for name, some in psutil.net_if_addrs().items()
        for one in some
        if name in up and one.family == socket.AF_INET
    }
    parsed = {address: ipaddress.ip_address(address) for address in found}
    usable = [a for a in found if not (parsed[a].is_loopback or parsed[a].is_link_local)]
    return {a: found[a] for a in sorted(usable, key=lambda a: not a.startswith("192.168."))}
