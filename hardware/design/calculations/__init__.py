"""Figures worked out from the netlist's values, each with the limits that it must keep."""
