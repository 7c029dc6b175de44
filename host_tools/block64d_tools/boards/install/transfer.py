"""Copies an installation to a board that is in its raw REPL, and verifies it there."""

import ast
from collections.abc import Callable
from itertools import count

from mpremote.transport_serial import SerialTransport

from block64d.installation import MANIFEST_FILE, STATION_FILE, digest
from block64d.vital.settings import LANE
from block64d_tools.boards.install import clearance, room
from block64d_tools.boards.install.bundle import PACKAGE, Files
from block64d_tools.boards.install.clearance import FORMER_MANIFEST_FILE, MANIFESTS
from block64d_tools.boards.install.take_over import how_to_erase
from block64d_tools.errors import UserError
from block64d_tools.language import tr

OLDEST_MICROPYTHON = (1, 27)
MPY_VERSION = 6
_ASIDE_FOLDER = "set-aside-{}"
_PARTIAL_FILE = f"{PACKAGE}/install.tmp"
_CHUNK_BYTES = 1024
_LONGEST_MANIFEST_BYTES = 32_000

# A station, its neighbour, and which of two processors or zero.
Former = tuple[str, str, int]

# With no search path, no file on the board is imported in place of a built-in module.
_NO_SEARCH_PATH = "import sys\nsys.path.clear()\nimport os"
_PREPARE = f"""
{_NO_SEARCH_PATH}
import binascii, hashlib, json, machine
os.chdir("/")
def digest(name):
    total = hashlib.sha256()
    with open(name, "rb") as file:
        while piece := file.read(4096):
            total.update(piece)
    return binascii.hexlify(total.digest()).decode()
def print_sizes():
    folders = [""]
    while folders:
        folder = folders.pop()
        for entry in os.ilistdir(folder):
            is_folder = entry[1] == 0x4000
            print((folder + entry[0], None if is_folder else entry[3]))
            if is_folder:
                folders.append(folder + entry[0] + "/")
def names_in(name):
    try:
        with open(name) as file:
            values = json.load(file)
        return str(values["station"]), str(values["neighbour"]), int(values.get({LANE!r}, 0))
    except Exception:
        return None
"""


def transfer(
    transport: SerialTransport,
    files: Files,
    on_verified: Callable[[str, int], None] = lambda name, size: None,
    on_set_aside: Callable[[str, str], None] = lambda name, new_name: None,
) -> Former | None:
    """Returns what the board was before."""
    _check_board(transport)
    transport.exec(_PREPARE)
    former: Former | None = transport.eval(f"names_in({STATION_FILE!r})")
    found = _make_way(transport, files, on_set_aside)
    _make_folders(transport, clearance.folders_of(files), read_contents(transport).listing)
    for name, data in files.items():
        if found.get(name) != digest(data):
            _copy(transport, name, data)
        on_verified(name, len(data))
    if transport.fs_exists(FORMER_MANIFEST_FILE):
        transport.fs_rmfile(FORMER_MANIFEST_FILE)
    return former


def read_contents(transport: SerialTransport) -> room.Contents:
    """During or after `transfer`. A line for each file, as there may be thousands."""
    lines = transport.exec("print_sizes()").splitlines()
    sizes = dict(ast.literal_eval(line.decode(errors="replace")) for line in lines)
    block_bytes, _, _, free_blocks = transport.eval("os.statvfs('/')[:4]")
    # MicroPython's count of used blocks takes in each folder's pair twice.
    free_blocks += 2 * sum(size is None for size in sizes.values())
    return room.Contents(sizes, block_bytes * free_blocks)


def board_id(transport: SerialTransport) -> str:
    """After `transfer`."""
    return str(transport.eval("machine.unique_id()").hex())


def start(transport: SerialTransport) -> None:
    # The pause lets the REPL's answer out before USB goes down.
    transport.exec_raw_no_follow("import machine, time\ntime.sleep_ms(100)\nmachine.reset()")


def _check_board(transport: SerialTransport) -> None:
    transport.exec(_NO_SEARCH_PATH)
    machine, runtime, version, mpy = transport.eval(
        "(os.uname().machine, sys.implementation.name, sys.implementation.version[:2], "
        "getattr(sys.implementation, '_mpy', 0) & 255)"
    )
    is_pico = "RP2040" in machine and runtime == "micropython"
    if not is_pico or version < OLDEST_MICROPYTHON or mpy != MPY_VERSION:
        found = f"{machine!r}, {runtime!r} {version[0]}.{version[1]}, .mpy {mpy}"
        raise UserError(
            tr(
                "this board is {found}. The instrument needs an RP2040 (Pico or Pico W) with "
                "MicroPython 1.27 or later that reads .mpy {mpy_version}. Nothing was changed.",
                found=found,
                mpy_version=MPY_VERSION,
            ),
            1,
        )


def _make_way(
    transport: SerialTransport, files: Files, on_set_aside: Callable[[str, str], None]
) -> dict[str, str]:
    """Remove what is stale and set aside what is foreign. Returns the digests of what stays."""
    wanted = {name: digest(data) for name, data in files.items()}
    contents = read_contents(transport)
    listing = contents.listing
    has_manifest = MANIFEST_FILE in listing
    earlier: dict[str, str] = {}
    strangers = []
    for name in MANIFESTS:
        if name in listing:
            listed = None if listing.pop(name) else _read_manifest(transport, name)
            if listed is None:
                strangers.append(name)
            else:
                earlier.update(listed)
    names = [name for name in {**earlier, **wanted} if listing.get(name) is False]
    found = dict(zip(names, transport.eval(f"[digest(n) for n in {names!r}]"), strict=True))

    stale = clearance.stale(listing, found, earlier, wanted)
    staying = {path: is_folder for path, is_folder in listing.items() if path not in stale}
    strangers += clearance.foreign(staying, found, earlier, wanted)
    copied = {name: data for name, data in files.items() if found.get(name) != wanted[name]}
    replaced = [name for name in copied if name in found and name not in strangers]
    leftover = [_PARTIAL_FILE] if listing.get(_PARTIAL_FILE) is False else []
    _check_room(contents, copied, [*stale, *replaced, *leftover])

    for path in leftover + stale:
        transport.exec(f"os.{'rmdir' if listing[path] else 'remove'}({path!r})")
    if strangers:
        _set_aside(transport, strangers, contents.listing, on_set_aside)
    if has_manifest and MANIFEST_FILE not in strangers:
        transport.exec(f"os.rename({MANIFEST_FILE!r}, {FORMER_MANIFEST_FILE!r})")
    return {name: found[name] for name in found if name not in strangers}


def _check_room(contents: room.Contents, copied: Files, freed: list[str]) -> None:
    if lacking := room.shortage(contents, copied, freed):
        problem = tr(
            "the board's flash is too full, and nothing was changed: the installation needs "
            "{size} more room. ",
            size=room.kilobytes(lacking),
        )
        raise UserError(problem + room.what_takes_it(contents) + how_to_erase(), 1)


def _read_manifest(transport: SerialTransport, name: str) -> clearance.Digests | None:
    if transport.fs_stat(name).st_size > _LONGEST_MANIFEST_BYTES:
        return None
    return clearance.listed_files(bytes(transport.fs_readfile(name, chunk_size=_CHUNK_BYTES)))


def _set_aside(
    transport: SerialTransport,
    paths: list[str],
    listing: clearance.Listing,
    on_set_aside: Callable[[str, str], None],
) -> None:
    """Into a new folder, so that nothing is overwritten."""
    folder = next(name for n in count(1) if (name := _ASIDE_FOLDER.format(n)) not in listing)
    moves = {path: f"{folder}/{path}" for path in paths}
    _make_folders(transport, clearance.folders_of(moves.values()), listing)
    for path, new_path in moves.items():
        transport.exec(f"os.rename({path!r}, {new_path!r})")
        inside = [name for name in listing if name.startswith(path + "/") and not listing[name]]
        for name in sorted(inside) or [path]:
            on_set_aside(name, f"{folder}/{name}")


def _make_folders(
    transport: SerialTransport, folders: list[str], listing: clearance.Listing
) -> None:
    for folder in folders:
        if folder not in listing:
            transport.exec(f"os.mkdir({folder!r})")


def _copy(transport: SerialTransport, name: str, data: bytes) -> None:
    transport.fs_writefile(_PARTIAL_FILE, data, chunk_size=_CHUNK_BYTES)
    if transport.eval(f"digest({_PARTIAL_FILE!r})") != digest(data):
        raise UserError(
            tr(
                "{name} did not read back as it was written: the board's flash may be failing. "
                "The instrument will not run until an installation completes.",
                name=name,
            ),
            1,
        )
    transport.exec(f"os.rename({_PARTIAL_FILE!r}, {name!r})")
