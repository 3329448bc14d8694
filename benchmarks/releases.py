"""What a long run of provisional releases costs on disk: python -m benchmarks.releases [CASE_OR_FOLDER] [COUNT]"""

import sys
import tempfile
import time
from pathlib import Path

from benchmarks.cases import load
from benchmarks.rerun import changed
from service.actions import importing, matching
from service.running.worker import carry_out
from service.store.connection import opened
from service.store.events import Stamp


def main() -> None:
    programme, count = load(sys.argv[1] if sys.argv[1:] else "joint-6k"), int(sys.argv[2]) if sys.argv[2:] else 1000
    with tempfile.TemporaryDirectory() as folder, opened(Path(folder, "term.db")) as db:
        sizes = []
        for number in range(count):
            edited = changed(programme, number, 10)
            importing.import_(db, lambda base, edited=edited: edited, Stamp("benchmark", time.time()))
            carry_out(db, matching.start_run(db, time.time()))
            sizes.append(
                db.execute("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size").fetchone()[0]
            )
    first, last = sizes[0] / 2**20, sizes[-1] / 2**20
    print(f"{first:.1f} MB after one release, {last:.1f} MB after {count}: {last / first:.1f} times as much")


if __name__ == "__main__":
    main()
