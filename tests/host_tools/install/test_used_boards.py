"""Whatever an earlier project left, `install` finishes or says what is in the way."""

import contextlib
from types import SimpleNamespace

import pytest

from block64d_tools.boards.emulator import Emulator
from block64d_tools.boards.install import room, take_over
from block64d_tools.boards.install.bundle import station_bundle
from block64d_tools.boards.install.transfer import read_contents, transfer
from block64d_tools.boards.installed_image import SteppedTransport, installed_image
from block64d_tools.cli import main
from block64d_tools.commands import install as install_command
from block64d_tools.errors import UserError
from block64d_tools.jobs.scenarios.start import scenario_stations
from tests.rp2040.board_files import BLOCK_BYTES, files_on, free_bytes, put_files

FOR_EVER = "import time\nwhile True:\n time.sleep_ms(20)\n"
TIMER = "import machine\nt = machine.Timer(freq=200, callback=lambda _: print('tick\\x04>'))\n"
WATCHDOG = "import machine\ndog = machine.WDT(timeout=300)\n" + FOR_EVER + " dog.feed()\n"
CATCHES = "import time\nwhile True:\n try:\n  time.sleep(1)\n except:\n  print(1)\n"
DEAF = "import micropython\nmicropython.kbd_intr(-1)\n" + FOR_EVER + " print('21.5 C')\n"
STOPPED = {
    "a timer that prints, from boot.py": {"boot.py": TIMER},
    "a watchdog": {"main.py": WATCHDOG},
    "a boot.py that waits for a network at a soft reset": {
        "boot.py": "import machine\nif machine.mem32[0x4005800C] == 7:\n while True: pass\n"
        "machine.mem32[0x4005800C] = 7\n"
    },
    "a flood": {"main.py": "while True: print('x' * 60)\n"},
    "a question": {"main.py": "import sys, os\nsys.ps1 = '? '\nos.chdir('lib')\ninput()\n"},
    "an os.py of its own": {"os.py": "uname = None\n", "boot.py": "import os\n" + TIMER},
}


@contextlib.contextmanager
def board_with(files, monkeypatch):
    """It has an installation for B under these files. Only emulated time passes."""
    with Emulator(boards=1) as emulator:
        (board,) = emulator.boards
        board.flash.set_image(installed_image(scenario_stations()["B"]))
        board.flash.set_timing(erase_ms=0, program_ms=0)
        put_files(board, {name: text.encode() for name, text in files.items()})
        board.set_power(True)
        emulator.run(300)
        clock = SimpleNamespace(monotonic=lambda: emulator.now_ms / 1000, sleep=lambda _: None)
        monkeypatch.setattr(take_over, "time", clock)
        monkeypatch.setattr(install_command, "connect", lambda _: SteppedTransport(board))
        yield board


@pytest.fixture
def install(tmp_path, capsys):
    assert main(["init", str(tmp_path), "--stations", "East", "West"]) == 0

    def run(exit_status):
        capsys.readouterr()
        status = main(["install", "pico", str(tmp_path / "a.toml")])
        said = "".join(capsys.readouterr())
        assert status == exit_status, said
        return said

    return run


@pytest.mark.slow
@pytest.mark.parametrize("case", STOPPED)
def test_what_runs_is_stopped_and_no_file_changes(case, monkeypatch):
    with board_with({"main.py": FOR_EVER, "lib/own.py": "", **STOPPED[case]}, monkeypatch) as board:
        before, transport = files_on(board), SteppedTransport(board)
        take_over.take_over(transport)
        assert transport.exec("import time\ntime.sleep_ms(400)\nprint(6 * 7)") == b"42\r\n"
        assert (files_on(board), board.starts) == (before, 1)


@pytest.mark.slow
def test_a_running_project_is_set_aside_by_name(install, monkeypatch):
    with board_with({"main.py": FOR_EVER, "boot.py": TIMER}, monkeypatch) as board:
        said = install(0)
        for name, text in {"main.py": FOR_EVER, "boot.py": TIMER}.items():
            assert f"Set aside {name}," in said
            assert files_on(board)[f"set-aside-1/{name}"] == text.encode()


@pytest.mark.slow
@pytest.mark.parametrize(("program", "printed"), [(CATCHES, '"1"'), (DEAF, '"21.5 C"')])
def test_a_program_that_cannot_be_stopped_is_named(install, monkeypatch, program, printed):
    monkeypatch.setattr(take_over, "_KNOCK_S", 0.1)
    with board_with({"main.py": program}, monkeypatch):
        said = install(1)
    assert all(words in said for words in ("main.py", printed, "BOOTSEL", "flash_nuke.uf2"))


@pytest.mark.slow
def test_a_full_flash_is_explained_and_left_as_it_was(install, monkeypatch):
    files = {"main.py": FOR_EVER, **{f"logs/{n}.csv": "x" * 5000 for n in range(20)}}
    with board_with(files, monkeypatch) as board:
        fill = "open('{}', 'wb')\nfor _ in range({}): f.write(bytes(4088))\nf.close()"
        board.execute("import os\nf = " + fill.format("old.bin", 10))
        board.execute("f = " + fill.format("log.txt", free_bytes(board) // BLOCK_BYTES - 4), 60)
        before = files_on(board)
        said = install(1)
        assert "flash is too full" in said
        assert said.index("log.txt (") < said.index("logs/ (168 KiB), old.bin (40 KiB)")
        assert files_on(board) == before
        board.execute("import os\nos.remove('old.bin')")
        assert "the journal lacks" in install(0)


@pytest.mark.slow
def test_the_room_is_counted_rightly_and_a_pico_w_has_enough_for_a_whole_journal(monkeypatch):
    with board_with({}, monkeypatch) as board:
        transport = SteppedTransport(board)
        take_over.take_over(transport)
        transfer(transport, station_bundle(scenario_stations()["A"]))
        contents = read_contents(transport)
        assert contents.free_bytes == free_bytes(board)
        assert room.journal_shortage(contents) == 0


def test_room_is_needed_for_the_largest_file_twice_and_for_what_is_new():
    spare = room.shortage(room.Contents({}, 0), {"a": b""}, [])
    contents = room.Contents({"a": 9000, "b": 600, "gone": 600}, spare)
    copied = {"a": bytes(9000), "b": bytes(600)}
    assert room.shortage(contents, {}, []) == 0
    assert room.shortage(contents, copied, ["a", "b"]) == 3 * BLOCK_BYTES
    assert room.shortage(contents, copied, ["a", "b", "gone"]) == 2 * BLOCK_BYTES
    assert room.shortage(contents, {**copied, "new/c": b"c"}, ["b"]) == 6 * BLOCK_BYTES


def test_a_board_that_restarts_when_it_is_stopped():
    def vanish(data):
        raise OSError(5, "write failed")

    with pytest.raises(UserError, match=r"main\.py or boot\.py restarts it.*BOOTSEL"):
        take_over.take_over(SimpleNamespace(serial=SimpleNamespace(write=vanish)))


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (OSError(28, "install.tmp"), "flash is full"),
        (OSError("Traceback\nOSError: 28"), "flash is full"),
        (OSError("Traceback\nOSError: [Errno 30] EROFS"), "read-only"),
        (OSError("Traceback\nOSError: 84"), "damaged"),
    ],
)
def test_the_file_systems_errors_are_put_in_words(install, monkeypatch, error, words):
    def fail(transport):
        raise error

    monkeypatch.setattr(install_command, "connect", lambda _: SimpleNamespace(close=lambda: None))
    monkeypatch.setattr(install_command, "take_over", fail)
    assert words in install(1)
