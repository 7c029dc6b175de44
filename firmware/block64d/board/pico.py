"""The Raspberry Pi Pico as a board. Register addresses are from the RP2040 data sheet."""

import gc
import os
import select
import sys
from time import sleep_ms, ticks_ms, ticks_us

import machine
import micropython
from machine import I2C, UART, Pin, mem16, mem32

from ..vital import const
from ..vital.settings import FRAME_BYTES
from ..vital.timing import SCAN_MS, TICKS_MASK, WATCHDOG_MS
from .pico_files import PicoFiles

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..vital.hardware import Serial
    from .interface import Bus

_GPIO_IN = 0xD000_0004
_GPIO_OUT_SET = 0xD000_0014
_GPIO_OUT_CLR = 0xD000_0018
# IO_BANK0 INTR0 to INTR3: four bits for each of eight pins. They latch with interrupts off too.
_RAW_INTERRUPTS = 0x4001_40F0
_EDGES = const(0b1100)
# WATCHDOG CTRL, through the alias that clears bits. MicroPython cannot stop a watchdog.
_WATCHDOG_CTRL_CLEAR = 0x4005_8000 + 0x3000
_WATCHDOG_ENABLE = 1 << 30
# WATCHDOG SCRATCH3 outlasts a restart but not a power cut, and MicroPython leaves it alone.
_SCRATCH = 0x4005_8018
_OUT_OF_MEMORY = const(0x64D_00F)
# USBCTRL SOF_RD, and INTE through the alias that clears bits.
_USB_FRAME_NUMBER = 0x5011_0048
_USB_INTERRUPTS_CLEAR = 0x5011_0090 + 0x3000
_USB_SUSPEND = const(1 << 14)

_GPIO_COUNT = const(30)
# Holds what arrives at 115200 baud during a long scan.
_UART_BUFFER_BYTES = const(512)
# A clock chip that holds the bus must not hold the scan.
_BUS_TIMEOUT_US = const(2000)


class Pico(PicoFiles):
    def __init__(self, collect_garbage: "Callable[[], None]" = gc.collect) -> None:
        super().__init__(self._feed_watchdog)
        self.last_scan_us = self.longest_scan_us = 0
        self._scan_began_us = 0
        self.now = ticks_ms
        self.collect_garbage = collect_garbage
        self._outputs = 0
        self._inputs = 0
        self._levels = 0  # as they were last read
        self._latches: list[tuple[int, int, int]] = []  # address, first pin, the inputs' bits
        self._uarts: list[UART] = []
        self._feed: Callable[[], None] = lambda: None  # until the watchdog is started
        self._rested_at = self.now()
        self._usb_in = select.poll()
        self._usb_in.register(sys.stdin, select.POLLIN)
        self._usb_out = select.poll()
        self._usb_out.register(sys.stdout, select.POLLOUT)
        self._hide_usb_suspend()

    def set_up_pins(self, inputs: int, outputs: int) -> None:
        outputs &= ~self._outputs  # the alarm is lit already, and must not blink
        self._outputs |= outputs
        self._inputs |= inputs
        for pin in range(_GPIO_COUNT):
            if inputs >> pin & 1:
                Pin(pin, Pin.IN, Pin.PULL_UP)
            elif outputs >> pin & 1:
                Pin(pin, Pin.OUT, value=0)
        self._latches = []
        for first in range(0, _GPIO_COUNT, 4):
            if bits := sum(_EDGES << 4 * n for n in range(4) if self._inputs >> first + n & 1):
                self._latches.append((_RAW_INTERRUPTS + first // 2, first, bits))

    def read_pins(self) -> int:
        self._levels = mem32[_GPIO_IN]
        return self._levels

    def write_pins(self, high: int, low: int) -> None:
        # Low first, so that two colours are never lit together.
        mem32[_GPIO_OUT_CLR] = low
        mem32[_GPIO_OUT_SET] = high

    def take_edges(self) -> int:
        pins = 0
        for address, first, bits in self._latches:
            # Read by halves, as a whole word may be a long number, which takes heap and time.
            if latched := mem16[address] & bits:
                # Clear only those, or a new edge would be lost. A narrow write hits both halves.
                mem32[address & ~3] = latched << 4 * (first & 4)
                for n in range(4):
                    if latched >> 4 * n & _EDGES:
                        pins |= 1 << first + n
        return pins

    def open_serial(self, index: int, baud: int, tx: int, rx: int) -> "Serial":
        uart = UART(index, baud, tx=Pin(tx), rx=Pin(rx), rxbuf=_UART_BUFFER_BYTES)
        self._uarts.append(uart)
        return uart

    def open_bus(self, sda: int, scl: int) -> "Bus":
        # The stubs lack the rp2 port's `timeout`.
        bus: Bus = I2C(1, sda=Pin(sda), scl=Pin(scl), timeout=_BUS_TIMEOUT_US)  # type: ignore[call-overload]
        return bus

    def usb_read(self) -> int:
        for _ in self._usb_in.ipoll(0):
            return sys.stdin.buffer.read(1)[0]
        return -1

    def usb_write(self, data: bytes) -> int:
        # POLLOUT promises room for one byte only, and a write without room waits.
        # No jump may come between the two: there MicroPython would act on a change of DTR.
        # MicroPython takes an offset and a length, which saves a slice for each byte.
        room = self._usb_out.ipoll
        write = sys.stdout.buffer.write
        for sent in range(len(data)):
            for _ in room(0):
                write(data, sent, 1)  # type: ignore[call-overload]
                break
            else:
                return sent
        return len(data)

    def _hide_usb_suspend(self) -> None:
        """Make a pulled cable or a sleeping laptop look like a host that has stopped reading.

        Once told of a suspend, MicroPython reports POLLOUT even with no room, and each byte
        then waits 500 ms. See docs/diagnostics.md.
        """
        mem32[_USB_INTERRUPTS_CLEAR] = _USB_SUSPEND
        # It may have been told already. If no frames come, what was asked is not to be answered.
        frame = mem32[_USB_FRAME_NUMBER]
        sleep_ms(2)
        while mem32[_USB_FRAME_NUMBER] == frame and self.usb_read() >= 0:
            pass

    def entropy(self) -> bytes:
        return bytes(machine.unique_id() + os.urandom(16))

    def free_heap(self) -> int:
        return gc.mem_free()

    def runtime(self) -> str:
        return "MicroPython " + os.uname().release

    def reset_by_watchdog(self) -> bool:
        return machine.reset_cause() == machine.WDT_RESET

    # The rest is for the supervisor alone.

    def start_watchdog(self) -> None:
        gc.threshold(-1)  # from here on, the program chooses the moments
        self._feed = machine.WDT(timeout=WATCHDOG_MS).feed
        self._rested_at = self.now()
        self._scan_began_us = ticks_us()

    def rest(self, period_ms: int, wake_for_frames: bool) -> None:
        """Feed the watchdog. Sleep out the period, at most SCAN_MS, unless an input moves."""
        self._feed()
        if self.wrote:
            self.wrote = False
        else:
            self.last_scan_us = spent = (ticks_us() - self._scan_began_us) & TICKS_MASK
            if spent > self.longest_scan_us:
                self.longest_scan_us = spent
        if period_ms > SCAN_MS:
            period_ms = SCAN_MS
        began = self._rested_at
        inputs = self._inputs
        while (ticks_ms() - began) & TICKS_MASK < period_ms:
            if (mem32[_GPIO_IN] ^ self._levels) & inputs:
                break
            if wake_for_frames and self._frame_waits():
                break
            sleep_ms(1)
        self._rested_at = ticks_ms()
        self._scan_began_us = ticks_us()

    def make_safe(self, alarm_pin: int) -> None:
        """The alarm on and every other output off. It allocates nothing."""
        self.write_pins(1 << alarm_pin, self._outputs & ~(1 << alarm_pin))

    def note_out_of_memory(self) -> None:
        """For the next start. It allocates nothing."""
        mem32[_SCRATCH] = _OUT_OF_MEMORY

    def take_out_of_memory_note(self) -> bool:
        noted: bool = mem32[_SCRATCH] == _OUT_OF_MEMORY
        mem32[_SCRATCH] = 0
        return noted

    def hand_over(self) -> None:
        """Make the board an ordinary Pico until its next reset."""
        mem32[_WATCHDOG_CTRL_CLEAR] = _WATCHDOG_ENABLE
        self.lift_erase_limit()
        micropython.kbd_intr(3)

    def restart(self, after_ms: int) -> None:
        sleep_ms(after_ms)
        machine.reset()

    def _frame_waits(self) -> bool:
        for uart in self._uarts:  # noqa: SIM110 (a generator would leave garbage)
            if uart.any() >= FRAME_BYTES:
                return True
        return False

    def _feed_watchdog(self) -> None:
        self._feed()
