"""Compares two folders of PNGs, pairing the files by their paths."""
from pathlib import Path

import images
from console import Progress
from results import Comparison, Frame, Trouble


def picture_names(folder: Path) -> set[str]:
    if not folder.is_dir():
        raise Trouble(f'{folder} is not a folder')
    return {str(path.relative_to(folder)) for path in folder.rglob('*.[pP][nN][gG]')
            if path.is_file()}


def read(path: Path) -> images.Picture:
    try:
        return images.read_png(path)
    except ValueError as error:
        raise Trouble(f'cannot read {path} as a PNG: {error}') from error


def compare_folders(comparison: Comparison, folders: list[Path], shard: slice,
                    limits: images.Thresholds, keep: int, progress: Progress) -> None:
    comparison.reference, comparison.other = map(str, folders)
    expected, actual = map(picture_names, folders)
    if not expected and not actual:
        raise Trouble('neither folder holds a PNG')
    names = sorted(expected | actual)[shard]
    for count, name in enumerate(names, 1):
        progress.show(f'picture {count} of {len(names)}')
        if name in expected and name in actual:
            reference, other = (read(folder / name) for folder in folders)
            comparison.add(name, reference, other, images.compare(reference, other, limits), keep)
        else:
            comparison.frames.append(Frame(name, True, real_percent=100,
                                           note=f'missing from {folders[name in expected]}'))
