"""Corrects the lines in a folder with one library on one core, saves the rows there, and prints the seconds taken.

Each library works in pieces that fit the cache, at whichever size is fastest, and allocates nothing that it could keep.
"""
import ctypes
import statistics
import sys
import time
from pathlib import Path

import numpy as np

peer, folder, spacing = sys.argv[1], Path(sys.argv[2]), int(sys.argv[3])
dark = np.fromfile(folder / "dark", np.uint16)
gain = np.float32(65535) / (np.fromfile(folder / "white", np.uint16) - dark)
raw = np.fromfile(folder / "raw", ">u2").reshape(-1, dark.size)
lines, width = len(raw), dark.size // 3
rows = lines - 2 * spacing

# The spare rows at each end take the colours of the first and last lines that belong to no row.
padded = np.zeros((lines + 2 * spacing, dark.size), np.uint16)
picture = padded[2 * spacing:lines]


def place(first, count, colour):
    start = first + (2 - colour) * spacing
    return padded[start:start + count]


def with_numpy(count):
    values, level = np.empty((count, dark.size), np.float32), dark - np.float32(0.5) / gain
    codes = np.empty_like(values, np.uint16)

    def run():
        for first in range(0, lines, count):
            np.copyto(codes, raw[first:first + count])
            np.copyto(values, codes)
            np.subtract(values, level, out=values)
            np.multiply(values, gain, out=values)
            np.minimum(values, 65535, out=values)
            np.maximum(values, 0, out=values)
            np.copyto(codes, values, casting="unsafe")
            for colour in range(3):
                place(first, count, colour)[:, colour::3] = codes[:, colour::3]

    return run


def with_opencv(count):
    import cv2
    cv2.setNumThreads(1)
    darks, gains = np.tile(dark, (count, 1)), np.tile(gain, (count, 1))
    codes = np.empty_like(darks)
    masks = [np.tile(np.uint8(np.arange(dark.size) % 3 == colour), (count, 1)) for colour in range(3)]

    def run():
        for first in range(0, lines, count):
            # OpenCV has no byte swap.
            np.copyto(codes, raw[first:first + count])
            cv2.subtract(codes, darks, dst=codes)
            cv2.multiply(codes, gains, dst=codes, dtype=cv2.CV_16U)
            for colour in range(3):
                cv2.copyTo(codes, masks[colour], place(first, count, colour))

    return run


def with_libvips(_):
    vips, pointer = ctypes.CDLL("libvips.so.42"), ctypes.c_void_p
    unsigned_short, single, copy_edges = 2, 6, 1
    vips.vips_init(b"peers")
    vips.vips_concurrency_set(1)
    vips.vips_cache_set_max(0)
    vips.vips_image_new_from_memory.restype = pointer

    def wrap(array, height, kind):
        return pointer(vips.vips_image_new_from_memory(pointer(array.ctypes.data), ctypes.c_size_t(array.nbytes), width, height, 3, kind))

    def call(name, inputs, *arguments):
        result = pointer()
        if getattr(vips, "vips_" + name)(*inputs, ctypes.byref(result), *arguments, None) != 0:
            raise RuntimeError(f"vips_{name} failed")
        return result

    def tall(line, kind):
        return call("embed", [wrap(line, 1, kind)], 0, 0, width, rows, b"extend", copy_edges)

    def run():
        source = wrap(raw, lines, unsigned_short)
        bands = [call("extract_band", [call("crop", [source], 0, colour * spacing, width, rows)], colour) for colour in range(3)]
        codes = call("byteswap", [call("bandjoin", [(pointer * 3)(*bands)], 3)])
        values = call("multiply", [call("subtract", [codes, tall(dark, unsigned_short)]), tall(gain, single)])
        if vips.vips_image_write(call("cast", [values], unsigned_short), wrap(picture, rows, unsigned_short)) != 0:
            raise RuntimeError("vips_image_write failed")

    return run


def median_seconds(run):
    def once():
        start = time.perf_counter()
        run()
        return time.perf_counter() - start

    return statistics.median(once() for _ in range(3))


prepare, sizes = {"NumPy": (with_numpy, (1, 2, 4, 16)), "OpenCV": (with_opencv, (1, 2, 4, 16)), "libvips": (with_libvips, (0,))}[peer]
print(min(median_seconds(prepare(size)) for size in sizes))
picture.tofile(folder / peer)
