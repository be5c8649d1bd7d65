"""The description that rule 9 asks for: the manual's pages on the search, as a PDF."""

import html
import re
from pathlib import Path

from evott.runs.setups import StoredRun, settings_of
from evott.search.choosing import needs_faculty_kernels, needs_general_kernels

WIDEST_COLUMN, COLUMN_MARGIN = 40, 6  # in characters


def _page(name: str) -> str:
    """The build copies it into the package; a checkout has it in the manual alone."""
    here = Path(__file__).resolve()
    built = here.with_name(name)
    return (built if built.is_file() else here.parents[2] / "docs" / name).read_text("utf-8")


def _method(runs: list[StoredRun]) -> str:
    """The manual's results are not the entry's."""
    problems, names = [run.folder.read_problem() for run in runs], ["algorithm.md"]
    names += ["faculty-search.md"] * any(map(needs_faculty_kernels, problems))
    names += ["general-search.md"] * any(map(needs_general_kernels, problems))
    pages = [_page(name).partition("\n## Results")[0] for name in names]
    numbers = "# Tuned numbers\n" + _page("tuning.md").partition("-->")[2]
    return "\n".join([*pages, _page("glossary.md"), numbers])


def _fitted(table: str) -> str:
    """fpdf2 would make all columns equally wide, and justify their text."""
    rows = [re.findall(r"<t[hd]>(.*?)</t[hd]>", row) for row in table.split("<tr>")[1:]]
    for column in zip(*rows, strict=True):
        width = min(max(map(len, column)), WIDEST_COLUMN) + COLUMN_MARGIN
        table = table.replace("<th>", f'<th align="left" width="{width}">', 1)
    table = table.replace("<td>", '<td align="left">')
    return f'<font size="8">{table}</font>'


def description_pdf(runs: list[StoredRun]) -> bytes:
    from fpdf import FPDF, TextStyle
    from markdown_it import MarkdownIt

    body = MarkdownIt("commonmark").enable("table").render(_method(runs))
    body = (
        re.sub(r"</?(a|code|em)\b[^>]*>", "", body)
        .replace("<pre>", '<pre><font size="7">')
        .replace("</pre>", "</font></pre>")
    )
    body = re.sub(r"<table>.*?</table>", lambda table: _fitted(table[0]), body, flags=re.DOTALL)
    settings = "; ".join(
        f"{name} = {value}"
        for name, value in settings_of(runs[0].record).items()
        if value != "null"
    )
    body += (
        f"<h2>This entry</h2><p>{html.escape(settings)}.</p>"
        "<p>seeds.csv lists the runs, and 'evott replay runs/INSTANCE' repeats one. "
        "The source of any plug-in is in runs/INSTANCE/plugins.</p>"
    )
    pdf = FPDF()
    pdf.set_margin(20)
    pdf.add_page()
    pdf.set_font("Helvetica", size=10)
    styles = {
        tag: TextStyle(font_style="B", font_size_pt=size, t_margin=5, b_margin=0.3)
        for tag, size in (("h1", 16), ("h2", 13), ("h3", 11))
    }
    # The built-in fonts have only Latin-1.
    pdf.write_html(
        body.encode("latin-1", "replace").decode("latin-1"),
        font_family="Helvetica",
        tag_styles=styles,
    )
    return bytes(pdf.output())
