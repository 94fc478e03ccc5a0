"""A recording of RTTY for fldigi to decode: 45.45 baud, 170 Hz shift, centred on 1500 Hz."""

import array
import math
import wave

RATE_HZ = 8000
LETTERS = "\0E\nA SIU\rDRJNFCKTZLWHYPQOBG\0MXV"  # each at its ITA2 code
FIGURES = {"1": "Q", "2": "W", "3": "E", "4": "R", "5": "T", "6": "Y", "7": "U", "8": "I", "9": "O", "0": "P"}
TO_FIGURES, TO_LETTERS = 27, 31


def write_rtty(path, text):
    codes = [TO_LETTERS] * 12
    for character in text:
        codes += [TO_FIGURES if character in FIGURES else TO_LETTERS, LETTERS.index(FIGURES.get(character, character))]
    samples, phase = array.array("h"), 0.0
    for code in codes + [TO_LETTERS] * 6:
        for mark in (0, *(code >> bit & 1 for bit in range(5)), 1, 1):
            for _ in range(round(RATE_HZ / 45.45)):
                phase += math.tau * (1585 if mark else 1415) / RATE_HZ
                samples.append(round(8000 * math.sin(phase)))
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, RATE_HZ, 0, "NONE", ""))
        file.writeframes(samples.tobytes())
