"""ICP identifiers: ten digits, two letters and a checksum of three hexadecimal digits."""

import re
import unicodedata

_WRITTEN = re.compile(r"(\d{1,10})([A-Z]{2})([0-9A-F]{3})", re.ASCII)
# Shorter, and it is more likely a name of the user's own.
_WITHOUT_CHECKSUM = re.compile(r"\d{6,10}[A-Z]{2}", re.ASCII)
_IDENTIFIER = re.compile(r"\d+[A-Z]{2}-?[0-9A-F]{3}|[A-Z]{3}\d{4}(?:-\w+)?")
_DRESSING = re.compile(r"^\W*ICP|[\W_]+")
_MISTAKEN_FOR_DIGITS = str.maketrans("OIL", "011")
_POLYNOMIAL = 0x80F


def _byte_remainder(byte: int) -> int:
    remainder = byte << 4
    for _ in range(8):
        remainder = (remainder << 1 ^ (_POLYNOMIAL if remainder & 0x800 else 0)) & 0xFFF
    return remainder


_REMAINDERS = [_byte_remainder(byte) for byte in range(256)]


def checksum(first_twelve: str) -> str:
    """The CRC-12 of an identifier's digits and letters."""
    remainder = 0
    for byte in first_twelve.encode("ascii"):
        remainder = (remainder << 8 & 0xFFF) ^ _REMAINDERS[remainder >> 4 ^ byte]
    return f"{remainder:03X}"


def full_icp(written: str) -> str:
    """`880323NV-EBD` or `ICP 0000880323 nv ebd` as `0000880323NVEBD`. Any other kind of name stays as it is.

    The letter O is taken for a zero, and I or L for a one, only where the checksum then holds.
    """
    if len(written) == 15 and _WRITTEN.fullmatch(written):
        return written
    bare = _DRESSING.sub("", unicodedata.normalize("NFKC", written).upper())
    if _WITHOUT_CHECKSUM.fullmatch(bare):
        return bare.zfill(12) + checksum(bare.zfill(12))
    if _WRITTEN.fullmatch(bare):
        return bare.zfill(15)
    digits, check = (part.translate(_MISTAKEN_FOR_DIGITS) for part in (bare[:-5], bare[-3:]))
    mended = f"{digits:0>10}{bare[-5:-3]}{check}"
    return mended if len(digits) > 3 and is_valid(mended) else written.strip()


def is_identifier(name: str) -> bool:
    """Whether it has the form of an ICP, or of a point of connection with any network, as no label has."""
    return bool(_IDENTIFIER.fullmatch(name))


def is_valid(icp: str) -> bool:
    return len(icp) == 15 and bool(_WRITTEN.fullmatch(icp)) and checksum(icp[:12]) == icp[12:]
