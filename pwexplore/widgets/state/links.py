"""A link that someone else can open, for each kind of host."""

import os
import re
from typing import NamedTuple
from urllib.parse import quote, urlsplit


class Link(NamedTuple):
    text: str
    advice: str


def link_for(query: str, address: str, base: str, dashboard: bool) -> Link:
    """`address` is that of the page, `base` the path of its Jupyter server, and `dashboard` whether it is Voilà's."""
    if not dashboard:
        return Link(
            f'pw.explorer(state="?{query}")', "A notebook's address holds no state. Run this line in any notebook."
        )
    page = urlsplit(address)
    inside = page.path.removeprefix(base.rstrip("/")).lstrip("/")
    host, request = os.environ.get("BINDER_LAUNCH_HOST"), os.environ.get("BINDER_REQUEST")
    if host and request:
        launch = f"{host.rstrip('/')}/{request.lstrip('/').partition('?')[0]}"
        return Link(f"{launch}?urlpath={quote(f'{inside}?{query}', safe='')}", "It starts a Binder of its own.")
    origin = f"{page.scheme}://{page.netloc}"
    if hub := re.match(r"(.*?)/user/[^/]+/", base if base.strip("/") else page.path):
        inside = inside if base.strip("/") else page.path[hub.end() :]
        advice = "It opens on each user's own server, which needs this notebook at the same path."
        return Link(f"{origin}{hub[1]}/hub/user-redirect/{inside}?{query}", advice)
    local = page.hostname in ("127.0.0.1", "localhost", "::1")
    advice = "It opens where pwexplore runs on this port. In a notebook, give it to pw.explorer as state."
    return Link(f"{origin}{page.path}?{query}", advice if local else "")
