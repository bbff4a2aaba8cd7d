"""Add new settings, at their defaults, to the sample of the present version, and write its link.

Run it only until that version is released. From then on the sample never changes.
"""

import json
from pathlib import Path

from pwexplore.widgets.state import storage
from pwexplore.widgets.state.settings import Settings

sample = Path(__file__).with_name(f"version-{storage.VERSION}.json")
settings = storage.typed(Settings, json.loads(sample.read_text())["settings"], "settings")
sample.write_bytes(storage.to_file(settings) + b"\n")
sample.with_suffix(".link").write_text(f"?{storage.to_query(settings)}\n")
