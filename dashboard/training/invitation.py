"""The links and QR codes by which phones and other computers join."""

from collections.abc import Mapping
from urllib.parse import urlsplit

import segno
import streamlit as st

from dashboard.app.launch import LAUNCH
from dashboard.app.network import EVERYWHERE, FIREWALL, LOOPBACK, own_addresses
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.training.web.phone_port import open_phone_port
from dashboard.widgets import messages


def _own_addresses() -> dict[str, str]:
    """Each way in which other devices might reach this computer, with a label."""
    url = urlsplit(st.context.url or "")
    host, port = url.hostname or LOOPBACK, LAUNCH.phone_port or url.port or 80
    hosts = {f"[{host}]" if ":" in host else host: ""}
    if (LAUNCH.phone_port or LAUNCH.listen in EVERYWHERE) and host in (LOOPBACK, "localhost"):
        hosts = own_addresses() or hosts
    labels = {}
    for one, adapter in hosts.items():
        link = f"{url.scheme}://{one}:{port}"
        labels[link] = f"{link} ({adapter})" if adapter else link
    return labels


def _let_in() -> None:
    with messages.reporting("phone-port"):
        open_phone_port()


def invite(paths: Mapping[str, str]) -> None:
    """A QR code under each title, for its path on this computer."""
    is_open = bool(LAUNCH.listen or LAUNCH.phone_port)
    if not is_open:
        st.button(_("Let phones in"), type="primary", on_click=_let_in)
        st.caption(_("Until then, links work on this computer only. Use a network that you trust."))
        messages.draw_message("phone-port")
    codes, known = st.container(), _own_addresses()
    address = next(iter(known))
    if is_open:
        address = st.selectbox(
            _("This computer's address"),
            list(known),
            format_func=lambda link: known.get(link, link),
            accept_new_options=True,
            # With other options it is a new box, which cannot send an old label as an address.
            key=f"address-{hash(tuple(known.items()))}",
        ).rstrip("/")
        st.caption(_("Pick the phones' network, and not a VPN.") + " " + say(FIREWALL))
    for column, (title, path) in zip(codes.columns(len(paths)), paths.items(), strict=True):
        column.markdown(f"**{as_markdown(title)}**")
        if is_open:
            column.image(segno.make(address + path).png_data_uri(scale=7, border=2))
        column.code(address + path, language=None, wrap_lines=True)
