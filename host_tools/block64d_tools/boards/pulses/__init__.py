"""The pulse line and the relay 64D, to stand beside simulated or emulated boards."""
