"""`symrel serve`"""

import signal
import sys
from pathlib import Path

import click

from symrel.messages import InputError, Place, _

_THREADS = 16


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 takes any free port.")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--data", type=click.Path(file_okay=False, path_type=Path), help="Its folder exercises/ is served too.")
def serve(port: int, host: str, data: Path | None) -> None:
    """Serve the exercises and the marking API."""
    from waitress import create_server

    from symrel.api.pool import Pool
    from symrel.problems.shelf import Shelf

    from .app import MAX_REQUEST_BYTES, create_app

    shelf = Shelf(folder=data / "exercises" if data else None)
    # Leave through the `with`, so that no worker outlives the service.
    signal.signal(signal.SIGTERM, lambda *_details: sys.exit(0))
    with Pool(shelf) as pool:
        try:
            server = create_server(
                create_app(pool, shelf),
                host=host,
                port=port,
                threads=_THREADS,
                max_request_body_size=8 * MAX_REQUEST_BYTES,
            )
        except (OSError, ValueError) as error:
            message = _("The service cannot listen here: {cause}. Choose another --port.", cause=str(error))
            raise InputError(message, Place(f"{host}:{port}")) from None
        pool.check({"expected": "1", "answer": "1"})
        click.echo(f"symrel is at http://{host}:{getattr(server, 'effective_port', port)}/")
        server.run()
