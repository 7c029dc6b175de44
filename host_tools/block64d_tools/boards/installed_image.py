"""The flash of an emulated board after `block64d install`, made by the installer itself."""

import hashlib
import threading
import zlib
from collections.abc import Callable
from pathlib import Path

from mpremote.transport_serial import SerialTransport

from block64d_tools.boards.emulator import Board, Emulator, assets
from block64d_tools.boards.emulator.cache import cached
from block64d_tools.boards.emulator.uf2 import flash_image
from block64d_tools.boards.install.bundle import Files, program_files, station_bundle
from block64d_tools.boards.install.transfer import transfer

# Or several threads would each make the same image.
_ONE_AT_A_TIME = threading.Lock()


class SteppedTransport(SerialTransport):  # type: ignore[misc]
    """mpremote on an emulated board's USB, waiting in emulated time instead of real time."""

    def __init__(self, board: Board) -> None:
        super().__init__("loop://")
        self.serial = board.serial()

    def read_until(
        self,
        _least: int,
        ending: bytes,
        data_consumer: Callable[[bytes], None] | None = None,
        **_timeouts: object,
    ) -> bytes:
        data = self.serial.read_until(ending)
        if data_consumer:
            data_consumer(data)
            return data[-1:]
        return data


def installed_image(
    values: dict[str, object], uf2: Path | None = None, program: Files | None = None
) -> bytes:
    """It stays in the user's cache, link key and all: it is for scenario stations only."""
    # Most of the work is the same for every station, so that part is kept by itself.
    with _ONE_AT_A_TIME:
        return _cached_install(station_bundle(values, program), lambda: program_image(uf2), uf2)


def program_image(uf2: Path | None) -> bytes:
    return _cached_install(program_files(), lambda: None, uf2)


def _cached_install(files: Files, before: Callable[[], bytes | None], uf2: Path | None) -> bytes:
    bare = flash_image(uf2 or assets.micropython_uf2())
    contents = hashlib.sha256(bare + repr(files).encode()).hexdigest()

    def make(scratch: Path) -> Path:
        (scratch / "image").write_bytes(zlib.compress(_install(files, before(), uf2)))
        return scratch / "image"

    return zlib.decompress(cached(f"flash/{contents[:24]}.zlib", make).read_bytes())


def _install(files: Files, image: bytes | None, uf2: Path | None) -> bytes:
    with Emulator(boards=1, uf2=uf2, cache_miss_cycles=0) as emulator:
        (board,) = emulator.boards
        if image:
            board.flash.set_image(image)
        board.flash.set_timing(erase_ms=0, program_ms=0)
        board.set_power(True)
        board.execute("pass")
        transport = SteppedTransport(board)
        transport.enter_raw_repl()
        transfer(transport, files)
        return board.flash.image()
