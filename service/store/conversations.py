"""Unsent answers, which chat and form share, and what was said about them."""

import json
from collections.abc import Mapping
from typing import Any

from sqlite_utils import Database

LIFE = 48 * 60 * 60


def get(db: Database, browser: str, at: float) -> Any:
    row = db.execute("SELECT data FROM conversations WHERE browser = ? AND expires > ?", (browser, at)).fetchone()
    return json.loads(row[0]) if row else None


def put(db: Database, browser: str, role: str, subject: str, data: Mapping[str, Any], at: float) -> None:
    db.execute(
        "REPLACE INTO conversations VALUES (?, ?, ?, ?, ?)", (browser, role, subject, at + LIFE, json.dumps(data))
    )


def forget(db: Database, browser: str) -> None:
    db.execute("DELETE FROM conversations WHERE browser = ?", (browser,))
