import pytest

from block64d_tools.cli import main

BOARDS = ("A1", "A2", "B1", "B2")


@pytest.fixture
def command(monkeypatch, capsys):
    """Runs one, with the section's boards as the ports A1 to B2, and gives all that it said."""

    def run(section, *words, exit_status=0, lang="en"):
        if section:
            section.plug_in(monkeypatch)
        # A bare A1 would be short for /dev/ttyACM1.
        given = [f"port:{word}" if word in BOARDS else str(word) for word in words]
        assert main(["--lang", lang, *given]) == exit_status
        return "".join(capsys.readouterr())

    return run
