"""Reads a belt's designation, as makers and shops write it."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal, NamedTuple

MM_PER_INCH = 25.4
INCH_PITCHES_MM = {"MXL": 2.032, "XL": 5.08, "L": 9.525, "H": 12.7, "XH": 22.225, "XXH": 31.75}

_NUMBER = r"\d+(?:\.\d+)?"
# The form of our own order codes, which holds for a profile of any name.
_AS_PRINTED = re.compile(rf"({_NUMBER}) (\S.*) / ({_NUMBER})( GEN III)?")
_INCH = re.compile(
    rf"(?<![\d.])({_NUMBER})[ -]?({'|'.join(INCH_PITCHES_MM)})(?![A-WYZ])"
    rf"(?:[ X/-]*({_NUMBER}) ?(MM)?)?"
)
_PROFILE = re.compile(
    r"""
    # AT10, T2.5, ATP15; an X before it means "times".
    (?<![A-WYZ])(?:SFAT|BATK?|AT[KLNP]?|TK?)[ -]?(?P<pitch>\d{1,2}(?:\.5)?)(?![\d.])
    # HTD8M, 8M, 5MGT, 2GT
    | (?:HTD[ -]?|(?<![\d.A-WYZ]))(?P<round>\d{1,2})(?:MGT|M|GT)(?![A-GI-WYZ]|XL)
    # GT2
    | (?<![A-WYZ])GT(?P<gt>[235])(?![\d.])
    """,
    re.VERBOSE,
)
_GENERATION = re.compile(r"(?<![A-Z])(?:GEN\.? ?(?:III|3)|G3)(?![A-Z\d])")
# Beside an MGT profile, GT2 and GT3 are Gates' series.
_SERIES = re.compile(r"(?<![A-Z])GT[23](?![\d.])")
_SERIES_AND_PITCH = re.compile(r"(?<![A-Z])GT[23][ -]+(?P<pitch>[235])(?P<unit>MM|M)(?![A-Z])")
_S_PROFILE = re.compile(r"(?<![A-Z])S ?(?P<pitch>1\.5|4\.5|[2358]|14)M(?![A-WYZ])")
_S_SERIES = re.compile(r"(?<![A-Z])(?:ST[DS]|HT[BU]N|B(?=\d))")
# An S belt is between so many pitches wide. A code that fits both ends of that range is refused.
_S_WIDTHS, _FEWEST_S_TEETH = (1.2, 12.5), 30
_JOINTS: dict[str, Literal["welded", "open"]] = {
    **dict.fromkeys(("V", "WELDED", "VERSCHW", "VERSCHWEISST", "JOINED", "SPLICED"), "welded"),
    **dict.fromkeys(
        ("SOUDÉE", "SALDATA", "GIUNTATA", "SOLDADA", "ZGRZEWANY", "接驳", "焊接"), "welded"
    ),
    **dict.fromkeys(("M", "OPEN", "OFFEN", "METERWARE", "OUVERTE", "APERTA", "ABIERTA"), "open"),
    **dict.fromkeys(("OTWARTY", "开口", "开口带"), "open"),
}
# No rubber belt of the catalogue has steel cords.
_POLYURETHANE = frozenset(("PU", "PUR", "POLYURETHANE", "POLIURETANO", "STEEL", "STAHL"))
_SAYS_NOTHING = _POLYURETHANE | frozenset((
    *("X", "MM", "HTD", "TIMING", "TOOTHED", "SYNCHRONOUS", "BELT", "ZAHNRIEMEN", "RIEMEN"),
    *("COURROIE", "CRANTÉE", "DENTÉE", "CINGHIA", "DENTATA", "OPTIBELT", "GATES", "POWERGRIP"),
    *("CORD", "CORDS", "CORREA", "DENTADA", "PASEK", "ZĘBATY"),
    *("同步带", "WIDE", "WIDTH", "BREIT", "BREITE", "LARGEUR", "LARGH", "LARGHEZZA", "ANCHO"),
    *("PAS", "SZER", "SZEROKOŚĆ", "BANDA", "SINCRÓNICA", "SYNCHRONE", "LARG"),
    *("CRANTEE", "DENTEE", "ZEBATY", "SYNC", "TIM", "BLT", "ZR", "宽", "圆弧齿"),
    # Fabric on a face changes no rating. Without a joint, the weakest that suits is taken.
    *("PAZ", "PAR", "ENDLESS", "ENDLOS", "ENDED", "环形"),
))  # fmt: skip
# The catalogue has no ratings of these makers. Their belts count as those of an unnamed one.
_OTHER_MAKERS = frozenset((
    *("CONTI", "CONTINENTAL", "CONTITECH", "MEGADYNE", "FENNER", "BANDO", "MITSUBOSHI", "SIT"),
    *("DAYCO", "GOODYEAR", "JASON", "PIX", "SKF", "TIMKEN", "CARLISLE", "HUTCHINSON", "HABASIT"),
))  # fmt: skip
# As in W25 L1250.
_LABEL = re.compile(r"(?<![A-Z])[WBL][.=]?(?=\d)")
_WIDEST_MM = 150
_FEWEST_TEETH = 20


class Designation(NamedTuple):
    """What a designation says. Only a catalogue tells whether such a belt is made."""

    profile: str
    width_mm: float | None
    length_mm: float | None
    # Whether these come from an inch code, which rounds them.
    width_is_rounded: bool = False
    length_is_rounded: bool = False
    construction: Literal["welded", "open"] | None = None
    # What else it says, in capitals: a family's name, or something that we do not know.
    words: tuple[str, ...] = ()
    # A maker of whom the catalogue has no belt.
    other_maker: str | None = None
    # Gates writes Poly Chain so, as in 8MGT-1280-36.
    has_pitch_first: bool = False
    is_polyurethane: bool = False
    # In "GT2 3mm" this is read as the pitch, but some shops mean the width.
    doubtful_pitch_mm: float | None = None

    @property
    def is_whole(self) -> bool:
        return self.width_mm is not None and self.length_mm is not None


class DesignationError(ValueError):
    """The text is no designation, or could be read in two ways. Its message follows the text."""


@lru_cache(maxsize=4096)
def read_designation(text: str) -> Designation:
    """
    >>> [read_designation(each)[:3] for each in ("16T5-455", "AT10-1500-25", "HTD 450-5M-15")]
    [('T5', 16.0, 455.0), ('AT10', 25.0, 1500.0), ('5M', 15.0, 450.0)]
    >>> read_designation("32 AT 10 / 960 GEN III")[:3], read_designation("180XL050")[:3]
    (('AT10-G3', 32.0, 960.0), ('XL', 12.7, 457.2))
    """
    tidy = tidied(text)
    printed = _AS_PRINTED.fullmatch(tidy)
    if s_profile := _S_PROFILE.search(tidy):
        return _with_s_profile(tidy, s_profile, is_as_printed=printed is not None)
    if printed and _is_one_name(printed[2]):
        # Mulco writes MXL as M.
        profile = "MXL" if printed[2] == "M" else printed[2].replace(" ", "")
        read = Designation(profile + "-G3" * bool(printed[4]), float(printed[1]), float(printed[3]))
        return read._replace(is_polyurethane=printed[2] == "M")
    if re.match(r"\d+ ?X ", tidy) and len(re.findall("X(?!L)", tidy)) == 1:
        raise DesignationError("begins with what may be a quantity. Leave that out")
    if found := _SERIES_AND_PITCH.search(tidy):
        return _with_its_pitch(tidy, found)
    tidy, generations = _GENERATION.subn(" ", tidy)
    if "MGT" in tidy and (series := _SERIES.search(tidy)):
        read = read_designation(tidy.replace(series[0], " "))
        return read._replace(words=(*read.words, series[0]))
    profiles = list(_PROFILE.finditer(tidy))
    if len(profiles) > 1:
        raise DesignationError(f"names two profiles, {profiles[0][0]} and {profiles[1][0]}")
    if profiles:
        return _metric(tidy, profiles[0], "-G3" * bool(generations))
    if (inch := _INCH.search(tidy)) and not generations:
        return _inch(tidy, inch)
    raise DesignationError("names no tooth profile. Write it as 25 AT10/1500 or 180XL037")


def _is_one_name(text: str) -> bool:
    """A known kind of profile, perhaps with a suffix as in HTD 20M-HP; or no known kind at all."""
    known = _PROFILE.search(text)
    return known is None or (
        known.start() == 0 and re.fullmatch(r"(-\w+)?", text[known.end() :]) is not None
    )


def tidied(text: str) -> str:
    text = unicodedata.normalize("NFKC", re.sub("[®™]", "", text)).upper()
    text = re.sub(r"(?<=\d),(?=\d{1,2}(?!\d))", ".", text)
    return " ".join(text.translate(str.maketrans("×*–—−_", "XX----")).split())


def _metric(text: str, profile: re.Match[str], generation: str) -> Designation:
    before, after = (_LABEL.sub("", e) for e in (text[: profile.start()], text[profile.end() :]))
    if re.search(r"\d[.,']\d{3}(?!\d)", before + " " + after):
        raise DesignationError("has a number with three decimals or a thousands mark. Leave it out")
    numbers = [float(each) for each in re.findall(_NUMBER, f"{before} {after}")]
    if len(numbers) > 2:
        raise DesignationError(
            "has more numbers than a width and a length. Give a family or a count apart"
        )
    width_mm = length_mm = None
    if len(numbers) == 2:
        width_mm, length_mm = sorted(numbers)
        if length_mm < 2 * width_mm:
            raise DesignationError("does not show which number is the width, and which the length")
    elif numbers:
        pitch_mm = float(profile["pitch"] or profile["round"] or profile["gt"])
        if numbers[0] < _FEWEST_TEETH * pitch_mm and numbers[0] <= _WIDEST_MM:
            width_mm = numbers[0]
        elif numbers[0] > _WIDEST_MM or after.lstrip().startswith("/"):
            length_mm = numbers[0]
        else:
            raise DesignationError("does not show whether its number is the width or the length")
    name = re.sub("[ -]", "", profile[0]) + generation
    is_first = not (re.search(r"\d", before) or re.search("HTD|POWERGRIP|OPTIBELT", text))
    read = Designation(name, width_mm, length_mm, has_pitch_first=is_first)
    return _with_words(read, f"{before} {after}")


def _with_its_pitch(text: str, found: re.Match[str]) -> Designation:
    read = read_designation(text.replace(found[0], f" {found['pitch']}MGT ", 1))
    if found["unit"] == "MM" and found[0].startswith("GT2") and read.width_mm is None:
        read = read._replace(doubtful_pitch_mm=float(found["pitch"]))
    return read._replace(has_pitch_first=False)


def _with_s_profile(text: str, profile: re.Match[str], *, is_as_printed: bool) -> Designation:
    """Its makers give the width in tenths of a millimetre, as in 100S3M936; shops, in mm.

    >>> {read_designation(each)[:3] for each in ("100S3M936", "936-S3M-10", "HTBN936S3M-100")}
    {('S3M', 10.0, 936.0)}
    """
    name, pitch_mm = f"S{profile['pitch']}M", float(profile["pitch"])
    before, after = text[: profile.start()], text[profile.end() :]
    rest = _S_SERIES.sub(" ", f"{before} {after}")
    numbers = [float(each) for each in re.findall(_NUMBER, rest)]
    if len(numbers) > 2:
        raise DesignationError("has more numbers than a width and a length")
    if len(numbers) == 1 and numbers[0] <= _S_WIDTHS[1] * pitch_mm:
        return _with_words(Designation(name, numbers[0], None), rest)
    if len(numbers) < 2:
        return _with_words(Designation(name, None, numbers[0] if numbers else None), rest)
    first, last = numbers
    if is_as_printed:
        return Designation(name, first, last)
    readings = {(last, first), (last / 10, first)}
    if re.search(r"\d", before) and not re.search("HT[BU]N", before):
        readings = {(last, first), (first / 10, last), (first, last)}
    likely = [
        (width_mm, length_mm)
        for width_mm, length_mm in readings
        if _S_WIDTHS[0] * pitch_mm <= width_mm <= _S_WIDTHS[1] * pitch_mm
        and length_mm >= _FEWEST_S_TEETH * pitch_mm
        and abs(length_mm - pitch_mm * round(length_mm / pitch_mm)) < 1
    ]
    if len(likely) != 1:
        raise DesignationError("does not show its width and its length. Write it as 10 S3M / 936")
    return _with_words(Designation(name, *likely[0]), rest)


def _inch(text: str, code: re.Match[str]) -> Designation:
    """The length is in tenths of an inch, and the width in hundredths."""
    tenths, profile, width, in_mm = code.groups()
    rest = f"{text[: code.start()]} {text[code.end() :]}"
    if re.search(r"\d", rest):
        raise DesignationError("has more numbers than a length and a width")
    if width and not in_mm and not re.fullmatch(r"\d{3}", width):
        raise DesignationError(
            "has an unclear width. Give three digits for hundredths of an inch, or add mm"
        )
    width_mm = None if width is None else float(width) * (1 if in_mm else MM_PER_INCH / 100)
    read = Designation(
        profile,
        None if width_mm is None else round(width_mm, 6),
        round(float(tenths) * MM_PER_INCH / 10, 6),
        width_is_rounded=width is not None and not in_mm,
        length_is_rounded=True,
    )
    return _with_words(read, rest)


def _with_words(read: Designation, rest: str) -> Designation:
    said = re.findall(r"[^\W\d]+", rest)
    words = [word for word in said if word not in _SAYS_NOTHING]
    maker = next((word for word in words if word in _OTHER_MAKERS), None)
    words = [word for word in dict.fromkeys(words) if word not in _OTHER_MAKERS]
    if 0 in (read.width_mm, read.length_mm):
        raise DesignationError("has a width or a length of 0")
    # In "Breco V", the letter also belongs to the family's name.
    joint = next((_JOINTS[word] for word in words if word in _JOINTS), None)
    if joint and all(_JOINTS.get(word) == joint for word in words):
        words = []
    return read._replace(
        construction=joint,
        words=tuple(words),
        other_maker=maker,
        has_pitch_first=read.has_pitch_first and not maker,
        is_polyurethane=not _POLYURETHANE.isdisjoint(said),
    )


@lru_cache(maxsize=1024)
def pitch_of_s_profile(profile: str | None) -> float | None:
    """Its name gives its pitch, so its geometry is known without a catalogue."""
    found = _S_PROFILE.fullmatch(tidied(profile or ""))
    return float(found["pitch"]) if found else None
