"""Text that any terminal can show."""

from rich.console import Console
from rich.text import Text

from service.cli.exits import printable

COLOURS = {"pass": "green", "fail": "red", "unverified": "yellow", "incomplete": "yellow"}
_ASCII = str.maketrans(
    {
        "✓": "+",
        "✗": "x",
        "█": "#",
        "░": ".",
        "≥": ">=",
        "≤": "<=",
        "–": "-",
        "°": " deg",
        "×": "x",
        "²": "2",
        "·": " ",
    }
)


def text_for(console: Console, content: str, style: str = "") -> Text:
    content = printable(content)
    if not console.encoding.startswith("utf"):
        encoded = content.translate(_ASCII).encode(console.encoding, "replace")
        content = encoded.decode(console.encoding)
    return Text(content, style)
