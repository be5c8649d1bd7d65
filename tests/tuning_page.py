"""The table of tuned numbers in the manual. As a program, it writes that table anew."""

from evott.evolution.tuning import GROUPS
from tests.support import ROOT

PAGE = ROOT / "docs/tuning.md"
MARK = "<!-- The rest is written by `python -m tests.tuning_page`. -->\n"


def tables():
    """Groups of one class share a table, with a column for each."""
    alike, lines = {}, []
    for tuning in GROUPS.values():
        alike.setdefault(type(tuning), []).append(tuning)
    for kind, groups in alike.items():
        heads = [each.group for each in groups] if len(groups) > 1 else ["Default"]
        lines += ["", f"## {', '.join(each.group for each in groups)}", "", kind.__doc__, ""]
        rows = [["Name", *heads, "Range", "What it is, and why"], ["---"] * (len(heads) + 3)]
        for number in groups[0].numbers().values():
            values = [f"{getattr(each, number.name):,g}" for each in groups]
            span = " to ".join(f"{end:,.7g}" for end in number.metadata["range"])
            rows.append([f"`{number.name}`", *values, span, number.metadata["reason"]])
        lines += [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(PAGE.read_text().partition(MARK)[0] + MARK + tables())
