"""Whole documents in LaTeX and Markdown. Text that a user gave goes in as text."""

import re
import unicodedata

from exactpfe.display.latex import Latex, escape

_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage{amsmath,graphicx}
\usepackage[margin=2.3cm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\emergencystretch}{4em}
\widowpenalty=10000 \clubpenalty=10000 \raggedbottom
% A displayed formula. One that cannot be broken to fit the line is scaled down.
\newcommand{\formula}[1]{\sbox0{$\displaystyle #1$}%
  \par\addvspace{1.3ex}\centerline{\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}%
  \addvspace{1.3ex}}
"""


def latex_document(title: str, body: str) -> str:
    # pdflatex stops at a letter that its fonts lack; other engines set it themselves.
    fallbacks = "".join(
        rf"\ifdefined\DeclareUnicodeCharacter\ifcsname u8:\detokenize{{{letter}}}\endcsname\else"
        rf"\DeclareUnicodeCharacter{{{ord(letter):04X}}}{{{_stand_in(letter)}}}\fi\fi" + "\n"
        for letter in sorted({c for c in title + body if ord(c) > 0xFF})
    )
    heading = f"\\section*{{{escape(title)}}}\n"
    return f"{_PREAMBLE}{fallbacks}\\begin{{document}}\n{heading}\n{body}\n\\end{{document}}\n"


def _stand_in(letter: str) -> str:
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, ""))
    name = greek[2].lower().replace("lamda", "lambda") if greek else ""
    command = Latex().symbol(name.capitalize() if greek and greek[1] == "CAPITAL" else name).body
    return rf"\ensuremath{{{command}}}" if command[1:].isalpha() else f"[U+{ord(letter):04X}]"


def markdown_text(text: str) -> str:
    """Text that Markdown shows as it stands."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))
