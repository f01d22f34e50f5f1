"""The figures as tables in Markdown."""

from figures import Record

SHARES = ("found", "later", "earlier")
# Each column's heading, and the side and key of its figure.
SPEED = (
    ("Peer's mean", "theirs", "mean"),
    ("Our mean", "wayweave", "mean"),
    ("Better by", "better_by", "mean"),
    ("By median", "better_by", "median"),
    ("Peer's p99", "theirs", "p99"),
    ("Our p99", "wayweave", "p99"),
    ("Peer's overhead", "theirs", "overhead"),
)
ANSWERS = (
    ("Peer found", "theirs", "found"),
    ("We found", "wayweave", "found"),
    ("We are later", "wayweave", "later"),
    ("We are earlier", "wayweave", "earlier"),
)


def cell(figures: Record, key: str) -> str:
    if key not in figures:
        return "-"
    value = figures[key]
    if key in SHARES:
        return f"{value:.1%}"
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def markdown(rows: list[list[str]]) -> str:
    """A table whose first row is its header, and whose first two columns are text."""
    columns = []
    for index, texts in enumerate(zip(*rows, strict=True)):
        width, is_text = max(map(len, texts)), index < 2
        head, *body = (t.ljust(width) if is_text else t.rjust(width) for t in texts)
        columns.append([head, "-" * (width - 1) + ("-" if is_text else ":"), *body])
    return "\n".join(f"| {' | '.join(line)} |" for line in zip(*columns, strict=True))


def tables(records: list[Record]) -> str:
    """What each side took, and then what each side found."""
    speed = [["Task", "Peer", *(heading for heading, _, _ in SPEED)]]
    answers = [["Task", "Peer", "Asked", *(heading for heading, _, _ in ANSWERS)]]
    for r in records:
        figures = (cell(r[side], key) for _, side, key in SPEED)
        speed.append([f"{r['task']} ({r['unit']})", r["peer"], *figures])
        if "asked" in r:
            shares = (cell(r[side], key) for _, side, key in ANSWERS)
            answers.append([r["task"], r["peer"], f"{r['asked']:,}", *shares])
    return f"{markdown(speed)}\n\n{markdown(answers)}"
