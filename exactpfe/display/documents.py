"""Whole documents in LaTeX and Markdown. Text that a user gave goes in as text."""

import re

from exactpfe.display.latex import escape

_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage{amsmath,graphicx}
\usepackage[margin=2.3cm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\emergencystretch}{4em}
% A displayed formula. One that cannot be broken to fit the line is scaled down.
\newcommand{\formula}[1]{\sbox0{$\displaystyle #1$}%
  \par\addvspace{1.3ex}\centerline{\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}%
  \addvspace{1.3ex}}
"""


def latex_document(title: str, body: str) -> str:
    # pdflatex stops at a letter that its fonts lack; other engines set it themselves.
    foreign = sorted({ord(c) for c in title + body if ord(c) > 0xFF})
    fallbacks = "".join(
        rf"\ifdefined\DeclareUnicodeCharacter\ifcsname u8:\detokenize{{{chr(code)}}}\endcsname\else"
        rf"\DeclareUnicodeCharacter{{{code:04X}}}{{[U+{code:04X}]}}\fi\fi" + "\n"
        for code in foreign
    )
    heading = f"\\section*{{{escape(title)}}}\n"
    return f"{_PREAMBLE}{fallbacks}\\begin{{document}}\n{heading}\n{body}\n\\end{{document}}\n"


def markdown_text(text: str) -> str:
    """Text that Markdown shows as it stands."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))
