"""Where the shipped files are."""

from pathlib import Path

_ROOT = Path(__file__).resolve().parents[2]

# A wheel installs `assets/` under a name that no other package will claim.
ASSETS = _ROOT / ("assets" if (_ROOT / "assets" / "examples").is_dir() else "matchscope_assets")
