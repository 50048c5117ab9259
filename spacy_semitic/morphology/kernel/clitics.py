"""Readings for an unlisted Arabic base that is a listed verb with clitics: يستأذنون+ك, يوعدو+نا, يجي+لي+ش.

The lexicon lists only the combinations that occur in its word list, and there are many more.
"""

from ...lang import LanguageData
from ...lang.table import Clitics
from ...models.store import Model
from ..tags import Origin
from .lexicon import Lexicon
from .readings import Base, Inflection, Reading

#: The log factor on a verb for taking clitics with which it was never seen.
_UNSEEN = -6.0
_SHORTEST_HOST = 2
#: How the last letter of a host that a clitic follows may be written at the end of a word.
_FREE_ENDINGS = {"و": ("و", "وا", "ون"), "ا": ("ا", "ى")}


class CliticReader:
    """Takes clitics off a base. The model's setting ``negated_classes`` gives each prefix class's negated twin."""

    def __init__(self, model: Model, lexicon: Lexicon, language: LanguageData) -> None:
        self.lexicon = lexicon
        self.clitics = dict(language.verb_clitics)
        self.longest = max(map(len, self.clitics), default=0)
        self.negated_classes = dict(model.settings["negated_classes"]) if self.clitics else {}
        self.inflections: dict[tuple[Inflection, Clitics], Inflection] = {}

    def add_readings(self, base: Base, into: list[Reading]) -> None:
        """Append the readings of ``base`` as a listed verb with clitics."""
        text = base.text
        for at in range(max(len(text) - self.longest, _SHORTEST_HOST), len(text)):
            clitics = self.clitics.get(text[at:])
            if clitics is not None:
                host = text[:at]
                for ending in _FREE_ENDINGS.get(host[-1], host[-1]):
                    self.add_with_host(base, host[:-1] + ending, clitics, into)

    def add_with_host(self, base: Base, spelling: str, clitics: Clitics, into: list[Reading]) -> None:
        hosts: list[Reading] = []
        self.lexicon.add_readings(base, self.lexicon.trie.find(spelling), hosts)
        for host in hosts:
            inflection = host.inflection
            if (
                not inflection.is_verb
                or inflection.suffix
                or "Pass" in inflection.feats
                or "Neg" in inflection.feats
            ):
                continue
            inflection = self.inflection_with(inflection, clitics)
            shares = base.prefixing.log_shares
            prior = (
                host.prior + _UNSEEN + shares[inflection.prefix_class] - shares[host.inflection.prefix_class]
            )
            origin = Origin.COLLOQUIAL_CLITICS if clitics.colloquial else Origin.CLITICS
            into.append(Reading(base, inflection, host.lemma, host.root, origin, prior))

    def inflection_with(self, host: Inflection, clitics: Clitics) -> Inflection:
        if (host, clitics) not in self.inflections:
            prefix_class = host.prefix_class
            if clitics.negated:
                prefix_class = self.negated_classes.get(prefix_class, prefix_class)
            self.inflections[host, clitics] = Inflection(
                host.tag.with_clitics(clitics), prefix_class, host.stem_offset
            )
        return self.inflections[host, clitics]
