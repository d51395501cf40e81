"""The console's pages. None of them changes anything."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, Response, StreamingResponse
from starlette.routing import Route

from bench.errors import InputError
from bench.inputs.sources import Sources
from bench.record.reader import open_record
from bench.record.storage import inside
from bench.setup.setup import Setup, load_bench
from procedures.console.activities import EDGES, ports_of
from procedures.console.desk import Desk
from procedures.console.rendering import render
from procedures.console.workspace import StoredRun, Workspace
from procedures.control.itinerary import Itinerary
from procedures.planning.paths import usable_paths
from procedures.redo import Part, parts_of
from procedures.tuning import LONGEST_S
from reports.certificate.sources import HTML, PDF
from reports.comparison import Comparison
from reports.view.setup_diagram import setup_svg

# A certificate may come from a lab's own template, or from another lab. It gets no origin and no network.
_CERTIFICATE_POLICY = (
    "sandbox allow-scripts; default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
    "img-src data:; font-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'"
)


def _ports(setup: Setup) -> list[int]:
    with suppress(InputError):  # the bench cannot measure this plan, which starting it will say
        return ports_of(setup)
    return []


def _parts(run: StoredRun) -> list[Part]:
    if not run.live:
        return []
    setup = open_record(run.folder).setup
    assert setup.bench is not None
    return parts_of(setup, Itinerary(setup, setup.bench, usable_paths(setup)))


class Pages:
    def __init__(self, workspace: Workspace, desk: Desk):
        self._workspace, self._desk = workspace, desk

    def routes(self) -> list[Route]:
        pages: dict[str, Callable[[Request], Response]] = {
            "/": self.bench,
            "/live": self.live,
            "/runs": self.runs,
            "/run": self.run,
            "/compare": self.compare,
            f"/{HTML}": partial(self.certificate, HTML),
            f"/{PDF}": partial(self.certificate, PDF),
            "/diagram.svg": self.diagram,
        }
        return [
            Route("/events", self.events),
            *(Route(path, self._guarded(page)) for path, page in pages.items()),
        ]

    def _guarded(self, page: Callable[[Request], Response]) -> Callable[[Request], Response]:
        """A page that cannot be made still has the transmitter's lamp and the stop button."""

        def endpoint(request: Request) -> Response:
            try:
                return page(request)
            except InputError as error:
                return self._page("problem", status=404, text=str(error))
            except Exception as error:
                return self._page(
                    "problem", status=500, text=f"Internal error: {error!r}. Please report that."
                )

        return endpoint

    def _page(self, template: str, /, status: int = 200, **values: Any) -> Response:
        simulated = self._desk.simulation is not None
        return HTMLResponse(render(template, page=template, simulated=simulated, **values), status)

    @property
    def _running(self) -> str | None:
        activity = self._desk.screen["activity"]
        return activity["run"] if activity and activity["state"] != "over" else None

    async def events(self, _: Request) -> Response:
        return StreamingResponse(self._desk.screen.changes(), media_type="text/event-stream")

    def bench(self, _: Request) -> Response:
        workspace = self._workspace
        return self._page(
            "bench",
            plans=list(workspace.plans()),
            unfinished=[
                run for run in workspace.runs() if run.live and not run.verdict and run.name != self._running
            ],
            folder=str(workspace.folder),
            ports_of=_ports,
            edges=EDGES,
            most_minutes=round(LONGEST_S / 60),
        )

    def live(self, _: Request) -> Response:
        return self._page("live")

    def runs(self, _: Request) -> Response:
        return self._page("runs", runs=self._workspace.runs(), running=self._running)

    def run(self, request: Request) -> Response:
        run = self._workspace.run(request.query_params.get("name", ""))
        if run.problem:
            raise InputError(run.problem, file=run.name, remedy="")
        return self._page(
            "run",
            run=run,
            result=Comparison.of([run.folder]).runs[0].result,
            parts_again=_parts(run),
            running=run.name == self._running,
            has={name: inside(run.folder, name).is_file() for name in (HTML, PDF)},
        )

    def compare(self, request: Request) -> Response:
        runs = [self._workspace.run(name) for name in dict.fromkeys(request.query_params.getlist("name"))]
        if len(runs) < 2:
            raise InputError("There is nothing to compare one run with", remedy="Tick two or more runs.")
        return self._page("compare", stored=runs, comparison=Comparison.of([run.folder for run in runs]))

    def certificate(self, name: str, request: Request) -> Response:
        run = self._workspace.run(request.query_params.get("name", ""))
        if not (file := inside(run.folder, name)).is_file():
            raise InputError(f"it has no {name}", file=run.name, remedy="Make one with 'bembench report'.")
        if name == PDF:
            return FileResponse(
                file, filename=f"{run.name.replace('/', '-')}.pdf", media_type="application/pdf"
            )
        return FileResponse(
            file, media_type="text/html", headers={"content-security-policy": _CERTIFICATE_POLICY}
        )

    def diagram(self, request: Request) -> Response:
        bench, path = load_bench(Sources(None, self._workspace.bench)), request.query_params.get("path")
        drawing = setup_svg(bench, path if path in bench.paths else None)
        bolder = drawing.replace('stroke-width="1.2"', 'stroke-width="2.4"')  # to be seen across a room
        return Response(bolder, media_type="image/svg+xml")
