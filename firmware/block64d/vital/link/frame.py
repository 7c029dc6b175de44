"""One frame: its layout, its safety code and its framing. See docs/link.md."""

from binascii import crc32
from hashlib import sha256
from struct import pack, unpack_from

from .. import const
from ..settings import FRAME_BYTES, Settings

PROTOCOL = 1  # with two processors, 2 in lane 1 and 3 in lane 2

# The first byte: the protocol in the top three bits, then these flags.
PROTOCOL_AT = 5
FROM_PRIORITY = 1 << 4
VIETNAM = 1 << 3
ADDRESSED = 1 << 2  # the message is meant for the session that is echoed
HEARS_CHANNEL = (1 << 0, 1 << 1)

SESSION_MASK = 0xFF_FFFF
COUNTER_MASK = 0x3FFF_FFFF

# struct has no 24-bit number, so those are a byte and a half-word.
_LAYOUT = ">BBBHIBHIBHB"
_BODY_BYTES = const(20)
_MAC_BYTES = const(8)
_SIGNED_BYTES = const(_BODY_BYTES + _MAC_BYTES)
_SHA256_BLOCK = const(64)
DELIMITER = b"\0"
STUFFED_BYTES = FRAME_BYTES - 1


class Frame:
    def __init__(
        self,
        flags: int,
        session: int,
        counter: int,
        echo_session: int,
        echo_counter: int,
        message: int,
        operation_age: int,
    ) -> None:
        self.flags = flags
        self.session = session
        self.counter = counter
        self.echo_session = echo_session
        self.echo_counter = echo_counter
        self.message = message
        # How far the echo has moved on since the button of the message's operation.
        self.operation_age = operation_age


class Hmac:
    """HMAC-SHA-256 of RFC 2104 with a key of at most 64 bytes. MicroPython has no hmac."""

    def __init__(self, key: bytes) -> None:
        block = key + bytes(_SHA256_BLOCK - len(key))
        self._inner_pad = bytes(byte ^ 0x36 for byte in block)
        self._outer_pad = bytes(byte ^ 0x5C for byte in block)

    def digest(self, data: bytes) -> bytes:
        inner = sha256(self._inner_pad)
        inner.update(data)
        outer = sha256(self._outer_pad)
        outer.update(inner.digest())
        digest: bytes = outer.digest()
        return digest


class Codec:
    """Makes and reads the frames of one section."""

    def __init__(self, settings: Settings) -> None:
        self.protocol = PROTOCOL + settings.lane
        names = [settings.station, settings.neighbour]
        if not settings.priority:
            names.reverse()
        section = DELIMITER.join([b"block64d"] + [name.encode() for name in names])
        # Sent in the clear, only to tell a wrong neighbour from a wrong key.
        self.section_tag: int = sha256(section).digest()[0]
        self._hmac = Hmac(Hmac(settings.link_key).digest(section))

    def encode(self, frame: Frame) -> bytes:
        body = pack(
            _LAYOUT,
            self.protocol << PROTOCOL_AT | frame.flags,
            self.section_tag,
            frame.session >> 16,
            frame.session & 0xFFFF,
            frame.counter,
            frame.echo_session >> 16,
            frame.echo_session & 0xFFFF,
            frame.echo_counter,
            frame.message >> 16,
            frame.message & 0xFFFF,
            frame.operation_age,
        )
        return wrap(body + self._hmac.digest(body)[:_MAC_BYTES])

    def decode(self, signed: bytes) -> "Frame | None":
        """The frame, if it was made with this section's key."""
        expected = unpack_from(">4H", self._hmac.digest(signed[:_BODY_BYTES]))
        given = unpack_from(">4H", signed, _BODY_BYTES)
        # No early exit, so that the time taken says nothing about the right code.
        if (
            expected[0] ^ given[0]
            | expected[1] ^ given[1]
            | expected[2] ^ given[2]
            | expected[3] ^ given[3]
        ):
            return None
        field = unpack_from(_LAYOUT, signed)
        return Frame(
            field[0] & ((1 << PROTOCOL_AT) - 1),
            field[2] << 16 | field[3],
            field[4] & COUNTER_MASK,
            field[5] << 16 | field[6],
            field[7] & COUNTER_MASK,
            field[8] << 16 | field[9],
            field[10],
        )


def wrap(signed: bytes) -> bytes:
    """Add the check word and the delimiter, and stuff with COBS."""
    plain = DELIMITER + signed + _check_word(signed) + DELIMITER
    stuffed = bytearray(plain)
    at = 0
    while at < STUFFED_BYTES:
        next_zero = plain.find(DELIMITER, at + 1)
        stuffed[at] = next_zero - at
        at = next_zero
    return bytes(stuffed)


def unwrap(stuffed: bytes) -> "bytes | None":
    """The signed part of what came before a delimiter, unless it is damaged."""
    if len(stuffed) != STUFFED_BYTES:
        return None
    plain = bytearray(stuffed)
    at = 0
    while at < STUFFED_BYTES and stuffed[at]:
        plain[at] = 0
        at += stuffed[at]
    signed = bytes(plain[1 : 1 + _SIGNED_BYTES])
    if at != STUFFED_BYTES or plain[1 + _SIGNED_BYTES :] != _check_word(signed):
        return None
    return signed


def _check_word(signed: bytes) -> bytes:
    return pack(">H", crc32(signed) & 0xFFFF)
