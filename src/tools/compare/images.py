"""Compares two pictures, telling the differences that OpenGL allows from real ones."""
import io
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image  # type: ignore

Picture = NDArray[np.uint8]  # rows from the top, columns, channels
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Thresholds:
    tolerance: int  # levels of 255 by which any channel may differ
    edge: int  # pixels by which an edge may move
    stray_percent: float  # of a picture's pixels, that may differ in any way


@dataclass
class Difference:
    largest: int  # in any channel
    allowed: int  # pixels that differ within the tolerance or at an edge
    real: int
    real_mask: Mask
    differs: bool  # there are more real differences than the stray ones allowed


def channel_distance(a: Picture, b: Picture) -> Picture:
    delta = np.maximum(a, b) - np.minimum(a, b)
    distance: Picture = delta[..., 0]
    for channel in range(1, a.shape[2]):
        distance = np.maximum(distance, delta[..., channel])
    return distance


def found_nearby(a: Picture, b: Picture, where: Mask, limits: Thresholds) -> Mask:
    """For each chosen pixel of `a`, whether it lies between the colours around it in `b`.

    That holds where an edge fell on the other side of a sample, or was blended differently.
    """
    rows, columns = np.nonzero(where)
    low = high = b[rows, columns]
    for dy in range(-limits.edge, limits.edge + 1):
        near_rows = np.clip(rows + dy, 0, b.shape[0] - 1)
        for dx in range(-limits.edge, limits.edge + 1):
            near = b[near_rows, np.clip(columns + dx, 0, b.shape[1] - 1)]
            low, high = np.minimum(low, near), np.maximum(high, near)
    colors = a[rows, columns].astype(np.int16)
    found: Mask = np.all((colors + limits.tolerance >= low) & (colors - limits.tolerance <= high),
                         axis=1)
    return found


def compare(a: Picture, b: Picture, limits: Thresholds) -> Difference:
    """Pictures of different sizes differ everywhere."""
    if a.shape != b.shape:
        everywhere = np.ones(a.shape[:2], np.bool_)
        return Difference(255, 0, everywhere.size, everywhere, True)
    distance = channel_distance(a, b)
    mask = distance > limits.tolerance
    if limits.edge and mask.any():
        mask[mask.copy()] = ~(found_nearby(a, b, mask, limits) & found_nearby(b, a, mask, limits))
    real = int(np.count_nonzero(mask))
    return Difference(int(distance.max()), int(np.count_nonzero(distance)) - real, real, mask,
                      real > mask.size * limits.stray_percent / 100)


def heat_map(a: Picture, b: Picture, real_mask: Mask) -> Picture:
    """A dim copy of `a`, with allowed differences in blue and real ones from red to yellow."""
    gray = (a[..., :3].mean(axis=2) / 4).astype(np.uint8)
    heat = np.dstack([gray] * 3)
    distance = channel_distance(a, b) if a.shape == b.shape else np.full_like(gray, 255)
    heat[..., 2] = np.maximum(gray, np.minimum(distance, 16) * 10 + (distance > 0) * 70)
    heat[real_mask] = (255, 0, 0)
    heat[real_mask, 1] = distance[real_mask]
    return heat


def read_png(path: Path) -> Picture:
    """Raises ValueError if the file is not a whole PNG."""
    try:
        with Image.open(path, formats=['PNG']) as image:
            if image.mode.startswith('I'):  # 16-bit grey, which convert() would clip
                image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
            return np.asarray(image.convert('RGBA'))
    except (OSError, SyntaxError, Image.DecompressionBombError) as error:
        raise ValueError(str(error)) from error


def encode_png(picture: Picture) -> bytes:
    file = io.BytesIO()
    Image.fromarray(picture).save(file, 'PNG')
    return file.getvalue()
