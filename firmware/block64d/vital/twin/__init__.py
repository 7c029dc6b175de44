"""What `processors = 2` adds. With one processor none of it is loaded.

Each processor is a whole instrument, a lane, with its own inputs, key, relay and partner at the far
station. The two relays' contacts are in series, so one sound lane keeps KTJ down with no help from
here. This folder finds a first fault before a second can join it, and keeps sound lanes in step.

A twin may be faulty and say anything. So what it says can withhold the permit, lock the end, and
hold back or refuse an operation, but can never start one.
"""
