"""The draw: each student's ticket, which anyone who knows the seed can work out."""

import hashlib

TICKETS = 2**64


def ticket(seed: int, student: str) -> int:
    """The first 8 bytes of the SHA-256 of `seed:id`. A lower ticket is better."""
    return int.from_bytes(hashlib.sha256(f"{seed}:{student}".encode(errors="surrogatepass")).digest()[:8])
