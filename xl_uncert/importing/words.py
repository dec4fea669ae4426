"""Words that show what a column or a row is, in the languages that labs use most.

No list knows every language, so the contents of a column are always judged as well. The headings
of an uncertainty budget are not here: `GUM_MODEL` has those.
"""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=1 << 14)
def plain(text: str) -> str:
    """Text without accents, and with spaces for underscores."""
    letters = unicodedata.normalize("NFD", text.replace("_", " "))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return unicodedata.normalize("NFC", bare)


class Words:
    """Patterns for whole words, parted by spaces. Case and accents do not count."""

    def __init__(self, patterns: str) -> None:
        either = "|".join(plain(patterns).split())
        self.pattern = either
        self._word = re.compile(rf"(?<![^\W\d])(?:{either})(?![^\W\d])", re.IGNORECASE)

    def is_all_of(self, text: str) -> bool:
        return bool(self._word.fullmatch(plain(text).rstrip(".: ")))

    def starts(self, text: str) -> bool:
        return bool(self._word.match(plain(text)))

    def is_in(self, text: str) -> bool:
        return bool(self._word.search(plain(text)))

    def names(self, heading: str) -> bool:
        """Such as `Batch`, `Batch no.` or `Name of batch`."""
        return self.is_all_of(_NAME_OR_NUMBER.sub("", plain(heading)))


_NAME_OR_NUMBER = re.compile(
    r"(?i)^(name of|nom d[eu]|nombre del?) (the )?|[ .-]?(name|naam|namn|code|#)$"
    r"|[ .-](no|nr|id|number)\.?$"
)

ROW_NUMBER = Words(
    r"(\w+[\s-])?(no|nr|number|#|№|index|id) row(\s?names?)? unnamed.* n[°º] lfd\.?\s?nr lp"
)
# These head row numbers only where the column counts up.
COUNT = Words(
    r"[in] point sample run rep(licate|etition|eat)? reading measurement trial step standard "
    r"level item obs(ervation)? probe messung punkt muestra échantillon campione amostra monster"
)
REPLICATE = Words(
    r"rep(licates?|etition|eat|lica|licado)? trial result reading measurement messung messwert "
    r"wiederholung mesure essai lectura medida leitura misura meting mätning måling "
    r"pom(iar|\.)? mittaus měření измерение"
)
GROUP = Words(
    "group day date operator analyst technician lab(oratory)? instrument batch series lot "
    "appraiser gruppe tag datum prüfer labor dag groep jour groupe opérateur laboratoire día "
    "fecha grupo operador analista laboratorio lote giorno gruppo operatore dzień päivä день"
)
RUN = Words("run lauf serie série corrida")
CONDITION = Words("time zeit temp(erature?)? humidity (remark|comment|note)s? bemerkung(en)?")
SPREAD = Words(r"r?sd std\.?\s?dev\w* cv err(or)? unc(ertainty)? sem sigma fehler incertitude")
UNIT = Words(
    "units? uom einheit unités? unidad(e|es)? unità eenheid enhe[td] jednost?ka yksikkö ед"
)
SUMMARY = Words(
    r"(grand\s)?(mean|average|avg|median|sum|totals?) r?sd cv std?\.?\s?dev\w* variance "
    r"standard\sdeviation mittelwert summe standardabweichung gemiddelde moyenne écart[\s-]type "
    r"promedio medelvärde gjennomsnitt gennemsnit keskiarvo średnia průměr среднее 平均值? 平均値 "
    r"middelværdi middelverdi snitt ortalama átlag durchschnitt keskihajonta standaardafwijking "
    r"standardav(vik(else)?|igelse) desviación\s(estándar|típica) desvio[\s-]padrão "
    r"deviazione\sstandard odchylenie\sstandardowe valor\smedio"
)
# These may also name a sample, so they count only beside a number that is the mean or the sum.
MAYBE_SUMMARY = Words("media gem mittel mw moy ka summa suma soma somma somme totale totaal razem")

# Headings of a column that names what was measured.
ANALYTE = Words(
    r"anal[iy]t(e|es|o|a|en)? compounds? components? elements? elemento parameters? substances? "
    r"molecules? drugs? measurand determinand quantity species target assay metal ion pesticide "
    r"gas gene metabolite isotope nuclide wavelength verbindung komponente substanz stoff "
    r"messgrö(ß|ss)e composé composant paramètre compuesto parámetro sustancia composto sostanza "
    r"substância verbinding stof ämne związek аналит элемент компонент вещество показатель "
    r"congeners? pollutants? contaminante?s? allergens? (myco)?toxins? biomarkers? wirkstoff "
    r"schadstoff polluant poluente analyytti yhdiste aine forbindelse förening parametr substancja "
    r"pierwiastek składnik látka prvek соединение bestandteil vitamine?s? constituents?"
)
# Different levels or materials are mixed data only for a form that takes one material.
LEVEL = Words(
    r"((qc|spike|control|concentration)\s)?(level|niveau|nivel|livello|nivå) material matri[xz] "
    r"matrice matériau sample\s?type probenart probentyp crm"
)
ANALYTE_NAME = Words(
    r"(?-i:Ag|Al|As|Au|Ba|Be|Bi|Br|Ca|Cd|Cl|Co|Cr|Cu|Fe|Hg|Li|Mg|Mn|Mo|Na|Ni|Pb|Sb|Se|Si|Sn|Sr"
    r"|Ti|Tl|Zn) no[23] nh4 po4 so4 co2 ch4 n2o lead zinc copper cadmium iron nickel mercury "
    r"arsenic chromium calcium magnesium sodium potassium nitr[ai]te? sul(f|ph)ate? phosphate? "
    r"(chlor|fluor|brom)ide? ammonium glucose creatinine cholesterol urea albumin (?-i:ALT|AST) "
    r"caffeine benzene toluene (m?eth|prop)anol nitra(to|at|atti) sulfa(to|at|atti) blei kupfer "
    r"eisen zink plomb cuivre fer plomo cobre hierro chumbo zinco piombo rame ferro lood koper "
    r"ijzer bly koppar kobber ołów miedź cynk lyijy kupari sinkki свинец медь цинк железо"
)

# What a row of a calibration run is.
STANDARD = Words(
    r"std standards? [ck]al(ib\w*)? étalons? patrón padrão standaard estándar standardi vakio "
    r"wzorzec стандарт эталон"
)
SAMPLE = Words(
    r"samples? smp unk(nowns?)? proben? unbekannt échantillon inconnu muestra desconocid[oa] "
    r"problema amostra campione incognito monster onbekend prov prøve próbka vzorek проба образец "
    r"näyte okänd ukjent ukendt"
)
CONTROL = Words("qc ccv icv control contrôle kontrolle check")
BLANK = Words("blanks? blk blan[ck]o? branco bianco blind(wert|probe)? leerwert ślepa nolla")
# After these, a single letter tells one from another, and is no unit.
LETTERED = Words("method(e|o)? sensor gauge line site position part type material test series")
REFERENCE_VALUE = Words(
    r"(ref(eren(ce|z|s|tie))?|assigned)(\.?\s?(value|wert|värde|waarde|lab\w*))? kcrv sollwert "
    r"valeur\s(assignée|de\sréférence|certifiée) valor\s(asignado|atribuído|de\sreferencia) "
    r"valore\s(assegnato|di\sriferimento) wartość\s(odniesienia|przypisana) vertailuarvo "
    r"referanseverdi referenceværdi zugewiesener\swert (приписанное|опорное)\sзначение"
)
SAMPLE_NAME = Words(
    "name id sample probe muestra échantillon campione amostra nom nombre nome naam"
)
