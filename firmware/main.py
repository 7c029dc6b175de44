"""Starts the instrument. If it cannot start, lights the alarm and repeats the cause over USB.

Only its last lines import from the flash, where ours may be missing or another's in its place.
"""

import sys

import micropython

micropython.kbd_intr(-1)  # Ctrl-C must not stop an instrument in service

# With no search path, an import finds only what is built in.
search_path = sys.path[:]
sys.path.clear()
import gc
import os
import time

import machine

# MicroPython would look for each of these on the flash first, at every import of it.
for name in ("array", "binascii", "hashlib", "io", "json", "machine", "os", "select", "struct"):
    sys.modules[name] = __import__(name)
sys.path.extend(search_path)

# All that the firmware imports. A file or folder of such a name could be imported in its place.
RESERVED = (
    "array binascii block64d gc hashlib io json machine micropython os rp2 select struct sys "
    "time vfs"
)
HALTED_BOOT = "boot.py.halted"
FOLDER = 0x4000


def stop_boot_py() -> None:
    """It has run already. Only a reset without it ends all its timers, threads and PWM."""
    names = os.listdir()
    if "boot.py" in names:
        release_pins()
        new_name = HALTED_BOOT
        while new_name in names:
            new_name += "_"
        try:
            os.rename("boot.py", new_name)
        except OSError:
            return  # it is still there for foreign_files to find
        machine.reset()


def foreign_files(folder: str = "") -> list[str]:
    entries = {entry[0]: entry[1] == FOLDER for entry in os.ilistdir(folder)}
    reserved = RESERVED.split()
    found = []
    for name, is_folder in entries.items():
        path = folder + name
        if folder.startswith("block64d/"):
            foreign = name + ".mpy" in entries if is_folder else name.endswith(".py")
        elif is_folder:
            foreign = name in reserved and path != "block64d"
        else:
            stem, _, ending = name.partition(".")
            foreign = stem in reserved and ending in ("py", "mpy")
        if foreign or path == "boot.py" or path.startswith(HALTED_BOOT):
            found.append(path)
        elif is_folder and (path == "lib" or path.split("/")[0] == "block64d"):
            found += foreign_files(path + "/")
    return found


def release_pins() -> None:
    """IO_BANK0 GPIOn_CTRL: no function, and the output forced off."""
    for pin in range(30):
        machine.mem32[0x4001_4004 + 8 * pin] = 0x201F


def halt(cause: str) -> None:
    release_pins()
    try:
        with open("alarm_pin.txt") as file:
            machine.Pin(int(file.read()), machine.Pin.OUT, value=1)
    except (OSError, ValueError):
        machine.Pin(22, machine.Pin.OUT, value=1)
    line = "block64d halted: " + cause
    micropython.kbd_intr(3)
    try:
        while True:
            print(line)
            time.sleep(1)
    except KeyboardInterrupt:
        print(line)


try:
    stop_boot_py()
    if found := foreign_files():
        halt("foreign files: " + ", ".join(found))
    else:
        # Or what stays would be strewn over the whole heap, with no room for anything large.
        gc.threshold(24_000)
        from block64d.supervisor import run

        run()
except Exception as error:
    halt(f"{type(error).__name__}: {error}")
