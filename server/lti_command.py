"""`symrel lti`, which registers learning platforms. The service may be running."""

from pathlib import Path

import click

from symrel.messages import InputError, Place, _

from .command import address_for_links, opened, storage_options

_LONGEST_ID = 255


def _checked_id(text: str, option: str) -> str:
    """What was copied from a page often has a space at an end."""
    if not (text := text.strip()) or len(text) > _LONGEST_ID or not text.isprintable():
        raise InputError(
            _("Copy this from the platform: from 1 to {limit} characters.", limit=_LONGEST_ID), Place(option)
        )
    return text


def _checked_address(text: str, option: str) -> str:
    from .lti.platforms import checked_origin

    checked_origin(text.strip(), option)
    return text.strip()


@click.group()
def lti() -> None:
    """Register Moodle or another learning platform, by LTI 1.3."""


@lti.command()
@click.option("--issuer", required=True, metavar="URL", help="In Moodle, the platform ID.")
@click.option("--client-id", required=True, metavar="ID", help="What the platform calls symrel.")
@click.option("--deployment", required=True, multiple=True, metavar="ID", help="The deployment ID. May be repeated.")
@click.option("--auth-url", required=True, metavar="URL", help="In Moodle, the authentication request URL.")
@click.option("--token-url", required=True, metavar="URL", help="In Moodle, the access token URL.")
@click.option("--keys-url", required=True, metavar="URL", help="In Moodle, the public keyset URL.")
@click.option("--origin", multiple=True, metavar="URL", help="Another host of the platform's pages or services.")
@click.option("--audience", metavar="URL", help="For a token service that wants another audience than its address.")
@storage_options
def add(
    issuer: str,
    client_id: str,
    deployment: tuple[str, ...],
    auth_url: str,
    token_url: str,
    keys_url: str,
    origin: tuple[str, ...],
    audience: str | None,
    data: Path,
    database: str | None,
) -> None:
    """Register a platform by hand, or change one that is registered."""
    from .lti import platforms
    from .storage.database import writing
    from .storage.platform_tables import Platform

    platform = Platform(
        issuer=_checked_address(issuer, "--issuer"),
        client_id=_checked_id(client_id, "--client-id"),
        deployments=[_checked_id(each, "--deployment") for each in deployment],
        auth_url=_checked_address(auth_url, "--auth-url"),
        token_url=_checked_address(token_url, "--token-url"),
        keys_url=_checked_address(keys_url, "--keys-url"),
        audience=audience and _checked_id(audience, "--audience"),
        other_origins=[platforms.checked_origin(each.strip(), "--origin") for each in origin],
    )
    with opened(data, database, create=True) as db, writing(db):
        platforms.store(db, platform)
    click.echo(f"{platform.issuer} is registered, with the client ID {platform.client_id}.")


@lti.command()
@storage_options
@address_for_links
def link(data: Path, database: str | None, url: str) -> None:
    """Print a one-time link, with which a platform registers itself."""
    from .lti.registering import Tool

    with opened(data, database) as db:
        click.echo(Tool(url).new_link(db))


@lti.command("list")
@storage_options
def list_platforms(data: Path, database: str | None) -> None:
    """Print the issuer, client ID and deployments of each platform."""
    from .lti import platforms

    with opened(data, database) as db:
        for platform in platforms.registered(db):
            click.echo("\t".join((platform.issuer, platform.client_id, " ".join(platform.deployments) or "*")))


@lti.command()
@click.option("--issuer", required=True, metavar="URL")
@click.option("--client-id", required=True, metavar="ID")
@storage_options
def remove(issuer: str, client_id: str, data: Path, database: str | None) -> None:
    """Forget a platform. Classes, students and their work stay."""
    from .lti import platforms

    with opened(data, database) as db:
        platforms.remove(db, platforms.find(db, issuer, client_id))
    click.echo(f"{issuer} is no longer registered.")
