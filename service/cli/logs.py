"""Logs, as one JSON object a line on standard error. No token reaches them."""

import json
import logging
import re
from datetime import UTC, datetime

_SECRET = re.compile(r"(/enter/|/calendar/|Bearer\s+|sekelas_\w+=)[\w-]+", re.IGNORECASE)


class _AsJson(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
            **getattr(record, "fields", {}),
            **({"error": self.formatException(record.exc_info)} if record.exc_info else {}),
        }
        return _SECRET.sub(r"\1...", json.dumps(line))


def start(level: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_AsJson())
    logging.basicConfig(handlers=[handler], level=logging.WARNING)
    logging.captureWarnings(True)
    logging.getLogger("service").setLevel(level.upper())
    logging.getLogger("apscheduler").setLevel(logging.ERROR)
