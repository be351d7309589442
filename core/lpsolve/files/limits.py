"""The largest inputs that are taken. Each is well above real use."""

MAX_FILE_BYTES = 4 * 2**30  # after unpacking
MAX_ENTRIES = 2**30  # nonzeros, rows or columns: indices are 32 bits wide
MAX_NAME_BYTES = 4096

# Models pack by a factor of 5 to 50. A file that swells far more is refused before it fills memory.
MAX_PACKING_RATIO = 200
FREELY_UNPACKED_BYTES = 128 * 2**20  # up to this size any ratio is taken

MAX_WARNINGS = 20  # for one file; the rest are counted
