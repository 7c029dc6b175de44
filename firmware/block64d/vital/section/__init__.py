"""What the setting `section` adds. With `section = "none"` none of it is loaded.

The rule numbers here are those of docs/section-check.md. Start at checked.py.
"""
