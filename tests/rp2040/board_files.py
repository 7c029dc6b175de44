"""The files of an emulated board, reached without the help of what is installed on it."""

from littlefs import LittleFS, UserContext

from block64d_tools.boards.install.take_over import take_over
from block64d_tools.boards.install.transfer import transfer
from block64d_tools.boards.installed_image import SteppedTransport

# The Pico W keeps its file system in the last 848 KiB.
BLOCK_BYTES, BLOCKS = 4096, 212
SIZE = BLOCK_BYTES * BLOCKS


def _mounted(board):
    context = UserContext(SIZE)
    context.buffer = bytearray(board.flash.image()[-SIZE:])
    sizes = {"block_size": BLOCK_BYTES, "block_count": BLOCKS, "prog_size": 256}
    system = LittleFS(context, mount=False, **sizes)
    system.mount()
    return system


def files_on(board):
    """By path. An empty folder is there too, as None."""
    system, found = _mounted(board), {}
    for folder, folders, names in system.walk("/"):
        if not folders and not names:
            found[folder.lstrip("/")] = None
        for name in names:
            with system.open(f"{folder}/{name}", "rb") as file:
                found[f"{folder}/{name}".lstrip("/")] = file.read()
    return found


def free_bytes(board):
    return (BLOCKS - _mounted(board).used_block_count) * BLOCK_BYTES


def put_files(board, files):
    """With the power off."""
    system = _mounted(board)
    for path, data in files.items():
        if "/" in path:
            system.makedirs(path.rpartition("/")[0], exist_ok=True)
        with system.open(path, "wb") as file:
            file.write(data)
    board.flash.set_image(board.flash.image()[:-SIZE] + bytes(system.context.buffer))


def install(board, files):
    """Up to the final reset. Returns where each foreign file went."""
    board.flash.set_timing(erase_ms=0, program_ms=0)
    board.execute("pass")
    transport, moved = SteppedTransport(board), {}
    take_over(transport)
    transfer(transport, files, on_set_aside=moved.__setitem__)
    return moved
