"""Follows a student's solution from line to line.

    statements ─▶ work (names, steps and the links between them) ─▶ the final answer ─▶ the line to blame

All of it runs in floats, which is enough to follow a line. The final answer alone is judged exactly, by its key.
"""
