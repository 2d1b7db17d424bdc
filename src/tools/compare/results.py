"""What a comparison found. The reports are made from these alone."""
from dataclasses import dataclass, field

from images import Difference, Mask, Picture


class Trouble(Exception):
    """A comparison could not be made. The message names the cause."""


@dataclass
class Fault:
    """The first draw call of a frame after which the pictures differ."""
    call: int
    text: str
    calls_before: list[str]
    shaders: dict[str, str] = field(default_factory=dict)
    uniforms: dict[str, str] = field(default_factory=dict)
    state: dict[str, str] = field(default_factory=dict)
    state_differences: dict[str, tuple[str, str]] = field(default_factory=dict)
    note: str = ''


@dataclass
class Pictures:
    reference: Picture
    other: Picture
    real_mask: Mask


@dataclass
class Frame:
    name: str
    differs: bool
    real_pixels: int = 0
    allowed_pixels: int = 0
    real_percent: float = 0
    largest_difference: int = 0
    note: str = ''
    fault: Fault | None = None
    pictures: Pictures | None = None

    def severity(self) -> tuple[bool, float, int]:
        return self.differs, self.real_percent, self.allowed_pixels


@dataclass
class Comparison:
    """Of one trace, or of two folders."""
    name: str
    reference: str = ''
    other: str = ''
    trouble: str = ''
    note: str = ''
    frames: list[Frame] = field(default_factory=list)
    illustrated: list[Frame] = field(default_factory=list)  # those with pictures, worst first

    def different_frames(self) -> list[Frame]:
        return [frame for frame in self.frames if frame.differs]

    def verdict(self) -> str:
        return 'trouble' if self.trouble else 'different' if self.different_frames() else 'same'

    def add(self, name: str, reference: Picture, other: Picture, difference: Difference,
            keep: int) -> Frame:
        """Keeps the pictures of only the `keep` worst frames and the first that differs."""
        frame = Frame(name, difference.differs, difference.real, difference.allowed,
                      100 * difference.real / difference.real_mask.size, difference.largest,
                      pictures=Pictures(reference, other, difference.real_mask))
        if reference.shape != other.shape:
            frame.note = 'the sizes differ: {1}x{0} and {4}x{3}'.format(*reference.shape,
                                                                        *other.shape)
        self.frames.append(frame)
        first = next((f for f in self.frames if f.differs), None)
        ranked = sorted([*self.illustrated, frame], key=Frame.severity, reverse=True)
        for dropped in ranked[keep:]:
            if dropped is not first:
                dropped.pictures = None
        self.illustrated = [f for f in ranked if f.pictures]
        return frame
