"""What each of the 64D's relays is called, and what it is for."""

from typing import NamedTuple

from block64d_tools.language import Phrase, phrase_in, speaking


class RelayName(NamedTuple):
    pinyin: str
    name: Phrase
    purpose: Phrase

    @property
    def chinese(self) -> str:
        """Apprentices need it in every language."""
        with speaking("zh"):
            return self.name.say()


# In the order of the chart's rows.
RELAY_NAMES = {
    "ZXJ": RelayName(
        "zhèng xiànlù", phrase_in("64D", "Positive line relay"), Phrase("Hears a + pulse")
    ),
    "FXJ": RelayName(
        "fù xiànlù", phrase_in("64D", "Negative line relay"), Phrase("Hears a − pulse")
    ),
    "ZDJ": RelayName(
        "zhèng diàn", phrase_in("64D", "Positive sending relay"), Phrase("Sends a + pulse")
    ),
    "FDJ": RelayName(
        "fù diàn", phrase_in("64D", "Negative sending relay"), Phrase("Sends a − pulse")
    ),
    "BSJ": RelayName(
        "bìsè", phrase_in("64D", "Block relay"), Phrase("Up at rest; drops to block the section")
    ),
    "HDJ": RelayName(
        "huízhí dàodá",
        phrase_in("64D", "Receipt and arrival relay"),
        Phrase("Starts the receipt; notes the arrival"),
    ),
    "TJJ": RelayName(
        "tóngyì jiēchē", phrase_in("64D", "Acceptance relay"), Phrase("Remembers a request")
    ),
    "TCJ": RelayName(
        "tōngzhī chūfā",
        phrase_in("64D", "Departure notice relay"),
        Phrase("Remembers that a train is coming"),
    ),
    "XZJ": RelayName(
        "xuǎnzé", phrase_in("64D", "Selection relay"), Phrase("We have asked, and may still cancel")
    ),
    "ZKJ": RelayName(
        "zhǔnbèi kāitōng", phrase_in("64D", "Preparation relay"), Phrase("Remembers the receipt")
    ),
    "KTJ": RelayName(
        "kāitōng", phrase_in("64D", "Line clear relay"), Phrase("The permit: lets the signal clear")
    ),
    "FUJ": RelayName(
        "fùyuán", phrase_in("64D", "Restore relay"), Phrase("Brings the set back to rest")
    ),
    "GDJ": RelayName(
        "guǐdào", phrase_in("64D", "Track relay"), Phrase("Drops as the train passes")
    ),
}
