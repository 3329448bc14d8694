"""Runs the installed demo, and waits for its first release."""

import json
import re
import subprocess
import sys
import time
import urllib.request
from pathlib import Path


def main() -> None:
    command = [str(Path(sys.executable).with_name("sekelas")), "serve", "--demo", "--port", "0"]
    opener, until = urllib.request.build_opener(urllib.request.ProxyHandler({})), time.monotonic() + 300
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.findall(r"http://\S+", server.stdout.readline() if server.stdout else "")[0]
            while not (health := json.load(opener.open(f"{address}/healthz")))["release"]:
                assert health["last_run"] in (None, "running") and time.monotonic() < until, health
                time.sleep(0.5)
            page = opener.open(urllib.request.Request(address, headers={"Accept-Language": "id"})).read().decode()
            assert "permintaan terlayani" in page and opener.open(f"{address}/static/sekelas.css").read()
        finally:
            server.terminate()
    print("The installed demo published a release.")


if __name__ == "__main__":
    main()
