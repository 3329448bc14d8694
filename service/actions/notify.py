from sqlite_utils import Database

from service.store.releases import Release


def release_published(db: Database, release: Release) -> None:
    """Within the transaction that makes the release visible."""
