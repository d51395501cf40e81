"""The `bembench` command. Its modules import the heavy ones inside functions, so that help is instant."""

import io
import os
import sys
import traceback
from collections.abc import Callable
from functools import wraps
from typing import Annotated

import typer

from bench.errors import BenchFault, InputError
from procedures.cli import calibrate, compare, console, evaluate, examples, inspect, mask, report, run, verify
from procedures.cli.input_warnings import showing_input_warnings
from procedures.cli.status import BAD_INPUT, FAULT, Command, printable

app = typer.Typer(
    help="Measure radio equipment against the block edge mask of Decision 2008/477/EC, and certify it.",
    epilog="Exit status: 0 pass, 1 fail, 2 bad input, 3 inconclusive, 4 bench fault or interruption.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _reporting(command: Callable[..., None]) -> Callable[..., None]:
    """Every way that a command can go wrong ends in one message and the documented status."""

    @wraps(command)
    def guarded(**arguments: object) -> None:
        try:
            with showing_input_warnings():
                return command(**arguments)
        except (typer.Exit, BrokenPipeError):
            raise
        except InputError as error:
            status, text = BAD_INPUT, f"Error: {error}"
        except BenchFault as error:
            status, text = FAULT, "\n".join([f"Bench fault: {error}", *getattr(error, "__notes__", ())])
        except (KeyboardInterrupt, typer.Abort) as error:
            status, text = FAULT, "\n".join(["Interrupted.", *getattr(error, "__notes__", ())])
        except OSError as error:
            lines = [
                f"System error: {error}. Check the disk and its permissions.",
                *getattr(error, "__notes__", ()),
            ]
            status, text = FAULT, "\n".join(lines)
        except Exception as error:
            if os.environ.get("BEMBENCH_DEBUG"):
                traceback.print_exc()
            status, text = (
                FAULT,
                f"Internal error: {error!r}. Run it again with BEMBENCH_DEBUG=1 and report that.",
            )
        print(printable(text), file=sys.stderr)
        raise typer.Exit(status)

    return guarded


for _command in (
    examples.demo,
    examples.init,
    examples.schemas,
    mask.mask,
    run.check,
    run.run,
    console.console,
    evaluate.evaluate,
    inspect.inspect,
    report.report,
    verify.verify,
    compare.compare,
    calibrate.calibrate,
    examples.simulate,
):
    app.command(cls=Command)(_reporting(_command))


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"bembench {version('bembench')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True)
    ] = False,
) -> None:
    pass


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page lacks θ and many letters
    app(prog_name="bembench")
