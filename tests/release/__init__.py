"""Guards on what has been released. `docs/compatibility.md` gives the rules."""

from pathlib import Path

COMMIT = "ece1e42"
ROOT = Path(__file__).resolve().parents[2]
STORED = Path(__file__).parent / "stored" / "0.2.0"
