"""What a board's installation uses each pin for, where that is not what the plug calls it."""

from block64d.vital.pins import DEFAULT_PINS
from block64d.vital.settings import Settings
from block64d_tools.jobs.bench.installed_firmware import Installed


def carrier_settings(installed: Installed) -> Settings | None:
    """None for a bare Pico, and for a board with the usual pin map."""
    settings = Settings(installed.values) if installed.values else None
    return settings if settings and (settings.lane or settings.board == "carrier") else None


def function_of(name: str, settings: Settings | None) -> str:
    """Of the pin that has this function by default."""
    if settings is None:
        return name
    users = {gp: function for function, gp in settings.pins.items()}
    return users.get(DEFAULT_PINS[name], "unused")
