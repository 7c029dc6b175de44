"""The printed board: placed, routed and plotted by program, and judged by KiCad."""
