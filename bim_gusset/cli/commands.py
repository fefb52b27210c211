"""The list of commands. Each imports what it needs when it runs, so that --help answers at once."""

from typing import Annotated

import typer

from bim_gusset.cli import (
    auditing,
    calculating,
    comparing,
    deciding,
    forces,
    hooks,
    limit_load,
    schema,
    serving,
    starting,
    watching,
)
from bim_gusset.version import VERSION

app = typer.Typer(
    help="Finds the braces and joints of a steel model and checks them to Eurocode 3.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for command in (
    auditing.demo,
    auditing.audit,
    calculating.calc,
    calculating.case,
    starting.init,
    deciding.accept,
    forces.forces,
    schema.schema,
):
    app.command()(command)
for module in (comparing, watching, serving, hooks, limit_load):
    module.register(app)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"bim-gusset {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass
