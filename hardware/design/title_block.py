"""What every drawing says of itself."""

# Of the circuit and all its drawings. A was the carrier for one processor.
REVISION = "B"


def title_block(series: str, number: int, of: int) -> str:
    return (
        f"block64d · 图号 Sheet {series}{number} / {of} · 版次 Revision {REVISION} · "
        "未经实物验证 Not built"
    )
