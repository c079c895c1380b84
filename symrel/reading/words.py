"""The words of English and Portuguese that steer the reading of a solution. All are folded: no capitals, no accents."""

import re
import unicodedata
from itertools import filterfalse

_WORD = re.compile(r"[^\W\d_]+")


def without_accents(text: str) -> str:
    return text if text.isascii() else "".join(filterfalse(unicodedata.combining, unicodedata.normalize("NFKD", text)))


def folded(text: str) -> str:
    return without_accents(text).lower()


def words_in(text: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(folded(text))) if text else ()


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# What follows is a consequence.
THEREFORE = _set(
    "so then thus hence therefore finally giving gives give yields get gets obtain means implies ie namely "
    "logo entao portanto assim donde finalmente vem fica da obtemos obtem seja isto conclui"
)
# What follows defines or qualifies what came before.
WHERE = _set("where with since because given using as if when for at onde com sendo pois porque dado se quando para")
COPULAS = _set("is are be e sao ser vale da gives")
BEFORE_A_VALUE = COPULAS | _set("de of about approximately approx aprox aproximadamente cerca")
OR = _set("or ou")
AND = _set("and e but while whereas mas enquanto")
CONNECTIVES = THEREFORE | WHERE | OR | AND | _set("which that que")
# These are never a product of symbols, as `at` or `is` could be.
GRAMMAR = CONNECTIVES | _set(
    "the an of in on to by is are was be it its this these we has have no not all both each one per from than will "
    "about around roughly only also still just there they our my must can do does out up "
    "os um uma de do dos das em na nas nos ao aos por sao ser tem ha nao ja sem ate cerca este esta isso cada mais"
)
# One letter is a word only in a sentence.
ONE_LETTER = _set("a i e o")

ANSWER = _set("answer ans result final finally resposta resp resultado solution solucao conclusion conclusao")
# A line that opens with one of these comments on the answer, and does not give it.
REMARK = _set(
    "check checking checks verify verifying verification sanity confirm confirms test note nb ps remark compare "
    "compared comparison vs versus against would instead than whereas error difference previous previously earlier before "
    "verificacao verificando verificar verifica confirmacao confirmando confirma nota obs comparando comparado "
    "comparacao contra seria daria erro diferenca anterior antes teste"
)
TOTAL = _set("total altogether overall sum soma")
EXACT = _set("exact exata exato exacta exacto")
APPROXIMATELY = _set(
    "approx approximately approximation approximate approximating neglect neglecting neglected negligible small "
    "drop dropping dropped ignore ignoring order taylor series expand expanding tiny "
    "aprox aproximadamente aproximacao aproximando desprezando desprezar despreza desprezo desprezavel pequeno "
    "pequena pequenos ordem serie"
)
# Next to a number these change it, so they are never passed over as mere words.
ARITHMETIC = _set(
    "thousand thousands million millions billion hundred half third quarter double twice thrice squared cubed root minus plus "
    "negative times over divided power inverse reciprocal log complement dozen k ppm gamma exponential point "
    "mil milhao milhoes milhares metade dobro quadrado cubo raiz menos vezes sobre dividido elevado inverso "
    "gama exponencial virgula cento"
)
VERDICTS = _set("ok okay done qed correct right certo correto cqd")
ROUGHLY = APPROXIMATELY | _set("about around roughly only just nearly almost cerca de quase apenas so")
# What a rate or a mean counts.
COUNTED = _set("times vezes steps passos failures avarias falhas faults outages occurrences ocorrencias events")
NEGATION = _set("not isn never nao nem")
