"""What the tests need to spoil a recording."""

import resource
import struct

MAGIC_SIZE = 8


def find_chunks(data):
    """The position and the length of each chunk record."""
    position = MAGIC_SIZE
    while position < len(data) - MAGIC_SIZE:
        opcode, length = struct.unpack_from("<BQ", data, position)
        if opcode == 6:
            yield position, length
        position += 9 + length


def claim_version_9(path):
    path.write_bytes(path.read_bytes().replace(b"format_version\1\0\0\0001",
                                               b"format_version\1\0\0\0009"))


def full_disk(size):
    """A preexec_fn that lets no file grow beyond that size."""
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
