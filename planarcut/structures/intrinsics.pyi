from planarcut.support.arrays import Ints

def lowest_bit(word: int) -> int:
    """Return the position of the lowest set bit of a 64-bit word that has one."""

def highest_bit(word: int) -> int:
    """Return the position of the highest set bit of a 64-bit word that has one."""

def count_bits(word: int) -> int:
    """Return the number of set bits in a 64-bit word."""

def row_at(address: int) -> Ints:
    """View the int64 array at an address. Its owner must outlive the view."""

def indices_at(address: int) -> Ints:
    """Likewise for an int32 array."""

def prefetch(start: object, place: int) -> None:
    """Ask the processor to start loading start[place] into its cache. The index may be out of bounds."""

def set_bits(word: object, bits: int) -> None:
    """Set bits of the word at an address, atomically. A thread that reads them sees all that this one wrote before."""

def clear_bits(word: object, bits: int) -> int:
    """Likewise clear them, and return the word as it was."""

def read_bits(word: object) -> int:
    """Read a word that other threads set and clear."""

def yield_thread() -> None:
    """Let any thread that is waiting for this processor run."""

def relax_whole_row(row: Ints, next: Ints, count: int, source: int, key: object, origin: object) -> None:
    """Offer key[source] + row[i] to key[i], for i in range(count). If that is smaller, origin[i] becomes `source`.

    The row `next` is prefetched meanwhile.
    """

def relax_row(
    row: Ints,
    port: object,
    count: int,
    distance: int,
    source: int,
    key: object,
    origin: object,
    changed: object,
) -> None:
    """Offer distance + row[port[i]] to key[i], for i in range(count), with AVX2 where the processor has it.

    Ports ascend. A key takes a smaller offer unless it is ABSENT, and origin[i] then becomes `source`.
    Afterwards changed[0] to changed[1] inclusive covers those i; it is empty if there are none.
    """
