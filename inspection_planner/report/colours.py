"""The robots' colours, the same in pictures, reports, RViz and Gazebo."""

from __future__ import annotations

import colorsys

Colour = tuple[float, float, float]

# Far apart, and dark enough for a line on white.
_FIRST: tuple[str, ...] = (
    "0a6ebd",
    "e8730c",
    "0b9a6d",
    "c2337f",
    "6b4fbb",
    "c9a400",
    "35b4d9",
    "8a4b1f",
)
_FIRST += ("1c2f5e", "86b817", "f08cb0", "5f6b6d")
_GOLDEN = (5**0.5 - 1) / 2


def robot_colour(number: int) -> Colour:
    """Return the red, green and blue, from 0 to 1, of the robot at this place in the fleet."""
    if number < len(_FIRST):
        red, green, blue = (value / 255 for value in bytes.fromhex(_FIRST[number]))
        return red, green, blue
    return colorsys.hls_to_rgb(number * _GOLDEN % 1, (0.55, 0.3, 0.42)[number % 3], 0.7)


def robot_hex(number: int) -> str:
    """Return the same as #rrggbb."""
    return "#" + bytes(round(255 * value) for value in robot_colour(number)).hex()
