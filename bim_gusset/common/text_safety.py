"""Keeps users' text from acting as anything but text."""

import re

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Without the control characters that steer a terminal, or that XML forbids."""
    return text if text.isprintable() else _CONTROL.sub("\ufffd", text)
