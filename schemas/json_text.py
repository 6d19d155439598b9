"""Reads JSON as editors and PLM systems save it."""

import json
from collections import Counter
from typing import Any

from schemas.problems import ProblemError, quoted


def _refuse_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        # Taking the last value, as most parsers do, could drop the higher of two loads.
        ((name, _),) = Counter(name for name, _ in pairs).most_common(1)
        raise ProblemError.of("malformed-input", f"{quoted(name)} is given twice. Give it once.")
    return members


# NaN and Infinity are let through, so that validation can name their field.
DECODER = json.JSONDecoder(object_pairs_hook=_refuse_repeats)


def parse_json(source: bytes | str) -> Any:
    """Parse JSON in UTF-8, -16 or -32, with or without a byte-order mark.

    >>> parse_json('{"power_kw": 1.5}'.encode("utf-16"))
    {'power_kw': 1.5}
    """
    try:
        text = source if isinstance(source, str) else source.decode(json.detect_encoding(source))
        return DECODER.decode(text)
    except ProblemError:
        raise
    except UnicodeDecodeError as error:
        cause = f"byte {error.start} is not {error.encoding}. Save it as UTF-8"
    except json.JSONDecodeError as error:
        cause = f"{error.msg} at line {error.lineno}, column {error.colno}"
    except RecursionError:
        cause = "it is nested too deeply"
    except ValueError:
        cause = "a number has too many digits"
    raise ProblemError.of("malformed-input", f"This is not valid JSON: {cause}.")
