"""What tells an adjacency matrix from edges that happen to fill a square, in text and in arrays alike."""

from __future__ import annotations

from collections.abc import Sequence


def is_typical(rows: Sequence[Sequence[float]]) -> bool:
    """Whether a square is symmetric, is empty on its diagonal, or has only zeros and ones."""
    size = len(rows)
    is_symmetric = all(rows[i][j] == rows[j][i] for i in range(size) for j in range(i))
    is_hollow, is_binary = not any(rows[i][i] for i in range(size)), all(set(row) <= {0, 1} for row in rows)
    if size == 2:  # or two edges with a vertex in common would do
        return (
            is_binary
            or (is_hollow and (is_symmetric or not rows[1][0]))
            or any(value % 1 for row in rows for value in row)
        )
    return is_symmetric or is_hollow or is_binary
