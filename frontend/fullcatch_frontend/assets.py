"""Where the static files are. plotly.js comes from the Python package, so no page needs the internet."""

from importlib.resources import files
from pathlib import Path

STATIC_FOLDER = Path(__file__).parent / "static"
PLOTLY_JS = Path(str(files("plotly") / "package_data" / "plotly.min.js"))
