"""`symrel serve`, and the commands that look after its database."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from symrel.messages import InputError, Place, _

if TYPE_CHECKING:
    from sqlalchemy.orm import Session


def storage_options(command: Callable[..., None]) -> Callable[..., None]:
    data = click.option(
        "--data",
        type=click.Path(file_okay=False, path_type=Path),
        default="symrel-data",
        show_default=True,
        help="Holds the SQLite database. Its folder exercises/ is served too.",
    )
    database = click.option(
        "--database",
        metavar="URL",
        envvar="SYMREL_DATABASE",
        show_envvar=True,
        help="postgresql://USER:PASSWORD@HOST/NAME, in place of SQLite.",
    )
    return data(database(command))


def public_address(_ctx: click.Context, _parameter: click.Parameter, url: str | None) -> str | None:
    if url is not None and not re.fullmatch(r"https?://[^/\s?#@]+/?", url):
        raise InputError(_("Write an address without a path, such as https://symrel.example.org."), Place("--url"))
    return url and url.rstrip("/")


address_for_links = click.option(
    "--url", callback=public_address, default="http://127.0.0.1:8000", show_default=True, help="The service's address."
)


@contextmanager
def opened(data: Path, database: str | None, create: bool = False) -> Iterator["Session"]:
    """A session for a command. Unless it may `create` the database, that must exist."""
    from .storage.database import existing, location, new_session, open_database

    url = location(data, database)
    engine = open_database(url if create else existing(url))
    try:
        with new_session(engine) as db:
            yield db
    finally:
        engine.dispose()


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 takes any free port.")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@storage_options
@click.option("--url", callback=public_address, help="The public address, for links. With https, cookies need it too.")
@click.option("--proxy", metavar="ADDRESS", help="The proxy whose X-Forwarded-For and X-Forwarded-Proto are believed.")
@click.option(
    "--processes",
    type=click.IntRange(1, 64),
    help="How many processes serve requests. By default one for every two cores, if others can reach the service.",
)
def serve(
    port: int, host: str, data: Path, database: str | None, url: str | None, proxy: str | None, processes: int | None
) -> None:
    """Serve practice, classes and the API."""
    from .capacity import usual_processes
    from .course.accounts import first_invitation
    from .instance import Instance, run
    from .listening import bound
    from .service import Service
    from .storage.database import location, new_session

    if sys.platform == "win32" and (processes or 1) > 1:
        raise InputError(_("On Windows, one process serves the requests."), Place("--processes"))
    is_private = host in ("127.0.0.1", "localhost", "::1") and not (url or proxy)
    processes = processes or (1 if is_private else usual_processes())
    stored_at, sockets = location(data, database), bound(host, port)
    address = f"http://{host}:{sockets[0].getsockname()[1]}"

    def announce(service: Service) -> None:
        with new_session(service.engine) as db:
            secret = first_invitation(db)
        # Scripts read the address from standard output, so nothing else goes there.
        click.echo(f"symrel is at {address}/")
        if secret:
            click.echo(f"To make the first instructor's account, open {url or address}/invitation/{secret}", err=True)

    with ExitStack() as cleanup:
        for each in sockets:
            cleanup.enter_context(each)
        run(Instance(stored_at, data / "exercises", sockets, url, proxy, processes), announce)


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@storage_options
def backup(file: Path, data: Path, database: str | None) -> None:
    """Write the service's data to FILE, a zip file. The service may be running."""
    from .storage.backup import back_up
    from .storage.database import location

    click.echo(f"{file}: {back_up(location(data, database), data / 'exercises', file)} rows")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@storage_options
def restore(file: Path, data: Path, database: str | None) -> None:
    """Restore the backup FILE into a new folder or an empty database."""
    from .storage import backup
    from .storage.database import location, place_of

    url = location(data, database)
    click.echo(f"{place_of(url)}: {backup.restore(file, url, data / 'exercises')} rows")


@click.command()
@click.option("--email", help="Whose password the link sets; without it, the link makes a new account.")
@storage_options
@address_for_links
def invite(email: str | None, data: Path, database: str | None, url: str) -> None:
    """Print a one-time link for an instructor."""
    from .course import accounts

    with opened(data, database) as db:
        instructor = None if email is None else accounts.with_email(db, email)
        if email is not None and instructor is None:
            raise InputError(accounts.NO_ACCOUNT, Place("--email"))
        click.echo(f"{url}/invitation/{accounts.invite(db, instructor=instructor)}")
