"""The words of the hints."""

from block64d_tools.language import Phrase

# By the control that is advised, or by what is awaited.
PHRASES: dict[str, Phrase] = {
    "power on": Phrase("{station} has no power. Switch it on."),
    "starting": Phrase("The instrument at {station} is starting."),
    "link sound": Phrase(
        "The link is down, so no button works and no permit is given. Set the line to Normal."
    ),
    "link delay 0s": Phrase("The link is down: frames come too late. Take the delay away."),
    "link noise 0%": Phrase("The link is down: too many frames are damaged. Take the noise away."),
    "pair sound": Phrase("The pulse line is faulty. Set it to Normal."),
    "pulse": Phrase("Wait until the line is dead: a station does not listen while it sends."),
    "both accidents": Phrase(
        "On a pulse line an accident restore takes both buttons, within 15 s. "
        "Press the one at {station}."
    ),
    "lapsing": Phrase(
        "The processors differed. Leave the line dead for 15 s before an accident restore."
    ),
    "linking": Phrase("The instruments are finding each other."),
    "relay free": Phrase("The permit relay at {station} is stuck. Free it."),
    "track clear": Phrase("The track circuit at {station} has failed. Put it right."),
    "input sound": Phrase("An input at {station} is stuck. Mend it."),
    "counter sound": Phrase(
        "The axle counter has failed. Put it right, or unseal and turn on each bypass switch."
    ),
    "bypass off": Phrase("The axle counter works. Turn the bypass switch at {station} off."),
    "bypass unsealed": Phrase("Break the seal of the bypass switch at {station}."),
    "bypass on": Phrase("One bypass switch alone holds the section. Turn on the one at {station}."),
    "key in": Phrase("Put the key token at {station} back."),
    "service on": Phrase("Turn the service switch at {station} on."),
    "case shut": Phrase("The case at {station} is open. Shut it."),
    "seal broken": Phrase(
        "Only an accident restore frees the section now. See that it is empty, then break the "
        "seal at {station}."
    ),
    "press accident": Phrase(
        "See that the section is empty, then press the accident button at {station}."
    ),
    "agree": Phrase(
        "An accident restore takes both officers. Pull the block button at {station} to agree."
    ),
    "train here": Phrase("Put the train at {station}."),
    "request": Phrase(
        "The section is free. Press the block button at {station} to offer the train."
    ),
    "accept": Phrase(
        "Once its yellow has been lit for 1 s, press the block button at {station} "
        "to accept the train."
    ),
    "automatic": Phrase(
        "The section is free. Set the departure route at {station}: the instruments do the rest."
    ),
    "by itself": Phrase("The instrument at {station} goes on by itself."),
    "exit set": Phrase(
        "The block is given. Set the departure route at {station}, and the exit signal will clear."
    ),
    "home set": Phrase(
        "The train is on its way. Set the reception route at {station} to clear its home signal."
    ),
    "exit released": Phrase("Release the departure route at {station}."),
    "home released": Phrase("Release the reception route at {station}."),
    "leaving": Phrase("The train is about to leave {station}."),
    "running": Phrase("The train is running into {station}."),
    "releasing": Phrase("Wait for the route at {station} to release."),
    "restore": Phrase("The whole train is in. Pull the block button at {station} to restore."),
}
