"""What a reader sees of a page, of its print and of a worksheet."""

import io

import pypdf

PHONE = {"width": 360, "height": 740}


def names_shown(page, selector=".event"):
    return sorted(page.locator(selector).evaluate_all("es => es.map(e => e.firstChild.data)"))


def texts(page, selector):
    return page.locator(selector).all_inner_texts()


def printed(page):
    """The text of each sheet of paper."""
    sheets = pypdf.PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    return [" ".join(sheet.extract_text().replace("ﬁ", "fi").split()) for sheet in sheets]


def boxes(sheet):
    """Each cell that has text, with its rows and columns."""
    merged = {(area.min_row, area.min_col): area for area in sheet.merged_cells.ranges}
    for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value):
        area = merged.get((cell.row, cell.column))
        last = (area.max_row, area.max_col) if area else (cell.row, cell.column)
        yield cell, range(cell.row, last[0] + 1), range(cell.column, last[1] + 1)
