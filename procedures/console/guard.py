"""The console can key a transmitter, so it answers only its own page, at its own address."""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADERS = {
    "content-security-policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
        "frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "referrer-policy": "same-origin",  # the address holds the token
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
}


class Guard:
    """The token is the first part of every path."""

    def __init__(self, app: ASGIApp, token: str, port: int):
        self._app, self._token = app, token.encode()
        self._hosts = {f"127.0.0.1:{port}", f"localhost:{port}"}

    def _objection(self, scope: Scope) -> str | None:
        headers = Headers(scope=scope)
        host, origins = ", ".join(headers.getlist("host")), headers.getlist("origin")
        if host not in self._hosts:
            return "The console answers only at 127.0.0.1."
        # A browser names the origin of whatever is not a plain GET.
        if origins != [f"http://{host}"] and (origins or scope["method"] not in ("GET", "HEAD")):
            return "The console answers only its own page."
        token = scope["path"].removeprefix("/").partition("/")[0]
        if not secrets.compare_digest(token.encode(errors="replace"), self._token):
            return "Open the whole address that 'bembench console' printed. It is new at each start."
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        if scope["type"] == "http":
            objection = self._objection(scope)
            answer = PlainTextResponse(f"Refused. {objection}", 403) if objection else self._app
            await answer(scope, receive, with_headers)
