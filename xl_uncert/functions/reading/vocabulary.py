"""The words of an uncertainty budget, as data.

Each entry lists, with commas between them, English and then German, French, Spanish, Italian,
Dutch, Swedish, Norwegian and Danish. Case, accents, spaces, hyphens and plurals do not matter, so a
word that several languages share stands once.
"""

from enum import Enum


class Role(Enum):
    """What a column of a budget holds. The value is how a message calls it."""

    NAME = "name"
    VALUE = "value"
    STANDARD = "standard uncertainty"
    # A standard uncertainty, or a ± figure where the table has a divisor.
    UNCERTAINTY = "uncertainty"
    LIMIT = "limit"
    EXPANDED = "expanded uncertainty"
    SCATTER = "standard deviation"
    COUNT = "number of readings"
    DIVISOR = "divisor"
    DISTRIBUTION = "distribution"
    DOF = "degrees of freedom"
    SENSITIVITY = "sensitivity"
    UNIT = "unit"
    UNCERTAINTY_UNIT = "uncertainty unit"
    # These two are known, and play no part in the result.
    DESCRIPTION = "description"
    NOT_READ = "not read"


# Unlike `estimate` and `mean`, these may head the ± figure of a budget without a model.
PLAIN_VALUE = (
    "value, magnitude, Wert, Zahlenwert, valeur, valor, valore, waarde, värde, verdi, værdi"
)

# For each role its ranks: a column of a later rank counts only where there is none of an earlier.
HEADINGS: dict[Role, tuple[str, ...]] = {
    Role.NAME: (
        """symbol, quantity symbol, Formelzeichen, Kurzzeichen, symbole, símbolo, simbolo,
        symbool, beteckning""",
        """name, quantity, input, variable, parameter, input quantity, influence quantity, Größe,
        Groesse, Eingangsgröße, Einflussgröße, Messgröße, Eingang, Bezeichnung, nom, grandeur,
        quantité, entrée, paramètre, nombre, magnitud, cantidad, entrada, parámetro, nome,
        grandezza, quantità, ingresso, variabile, naam, grootheid, ingangsgrootheid,
        invoergrootheid, invoer, variabele, namn, storhet, instorhet, ingångsstorhet, variabel,
        navn, nomi, magnitudes, størrelse, inngangsstørrelse, indgangsstørrelse, inputstørrelse""",
        """source, component, contributor, influence, uncertainty source, uncertainty component,
        uncertainty contributor, error source, Quelle, Komponente, Einfluss, Unsicherheitsquelle,
        Unsicherheitskomponente, composante, composant, fuente, componente, fonte, sorgente,
        bron, bronnen, onzekerheidsbron, källa, källor, komponent, osäkerhetskälla,
        osäkerhetskomponent, kilde, usikkerhetskilde, usikkerhetskomponent, usikkerhedskilde,
        usikkerhedskomponent""",
    ),
    Role.VALUE: (
        """estimate, estimated value, best estimate, input estimate, estimation, valeur estimée,
        estimación, estimado, valor estimado, stima, valore stimato, schatting, geschatte waarde,
        skattning, uppskattning, skattat värde, estimat, anslag, skøn""",
        PLAIN_VALUE
        + """, mean, average, input value, quantity value, measured value,
        Schätzwert, Schaetzwert, Schätzung, Mittelwert, Messwert, moyenne, media, promedio,
        gemiddelde, meetwaarde, medelvärde, medel, mätvärde, middelverdi, gjennomsnitt,
        måleverdi, middelværdi, gennemsnit, måleværdi""",
        "nominal value, Nennwert, valeur nominale, valor nominal, valore nominale",
    ),
    Role.STANDARD: (
        """standard uncertainty, standard measurement uncertainty, standard unc, std uncertainty,
        std unc, std uncert, std u, standard u, standard error, std error, SEM, SDOM,
        Standardunsicherheit, Standardmessunsicherheit, Std-Unsicherheit, Std-Messunsicherheit,
        Standardfehler, incertitude-type, incertitude standard, erreur-type, incertidumbre
        típica, incertidumbre estándar, incertezza tipo, incertezza standard,
        standaardonzekerheid, standaardmeetonzekerheid, standardosäkerhet, standardmätosäkerhet,
        standardusikkerhet, standardmåleusikkerhet, standardusikkerhed, standardmåleusikkerhed,
        standardubestemthed""",
    ),
    Role.UNCERTAINTY: (
        """uncertainty, measurement uncertainty, unc, uncert, input uncertainty, stated
        uncertainty, quoted uncertainty, estimated uncertainty, value of uncertainty,
        Unsicherheit, Messunsicherheit, incertitude, incertidumbre, incertezza, onzekerheid,
        meetonzekerheid, osäkerhet, mätosäkerhet, usikkerhet, måleusikkerhet, usikkerhed,
        måleusikkerhed""",
    ),
    Role.LIMIT: (
        """half-width, half-range, semi-range, semi-width, half-interval, limit, bounds,
        tolerance, MPE, maximum permissible error, error limit, Halbbreite, Halbweite, halbe
        Breite, halbe Weite, Grenze, Grenzwert, Grenzabweichung, Fehlergrenze, Toleranz,
        Toleranzgrenze, demi-largeur, demi-étendue, demi-intervalle, demi-amplitude, limite, EMT,
        erreur maximale tolérée, semiancho, semianchura, semiamplitud, semirango, medio ancho,
        semiintervalo, tolerancia, EMP, error máximo permitido, semiampiezza, semilarghezza,
        semiintervallo, tolleranza, halve breedte, halfbreedte, grens, grenzen, grenswaarde,
        limiet, tolerantie, foutgrens, foutgrenzen, halvbredd, halva bredden, halvvidd,
        halvintervall, toleransgräns, gräns, gränsvärde, felgräns, tolerans, halvbredde,
        halvvidde, grense, grenseverdi, toleranse, feilgrense, toleransegrense, fejlgrænse,
        grænse, grænseværdi, max permissible error, permissible error, maximum error, max error,
        maximum deviation, max deviation, specification limit, spec limit, accuracy limit,
        maximale Abweichung, max Abweichung, zulässige Abweichung, erreur maximale, error máximo,
        errore massimo, mezza larghezza, maximale fout, maximale afwijking""",
    ),
    Role.EXPANDED: (
        """expanded, expanded uncertainty, exp uncertainty, exp unc, Uexp, erweitert, erw
        Unsicherheit, erw Messunsicherheit, élargie, incertitude élargie, incertitude étendue,
        expandida, ampliada, incertidumbre expandida, estesa, incertezza estesa, incertezza
        espansa, uitgebreid, geëxpandeerd, vergrote onzekerheid, vergrote meetonzekerheid,
        utvidgad, expanderad, utvidet, udvidet, ekspanderet, ekspandert""",
    ),
    Role.SCATTER: (
        """s, SD, σ, sigma, standard deviation, std deviation, std dev, st dev, standard dev,
        sample standard deviation, experimental standard deviation, Standardabweichung, Stdabw,
        Stabw, écart-type, desviación típica, desviación estándar, deviazione standard, scarto
        tipo, scarto quadratico medio, standaardafwijking, standaarddeviatie, standardavvikelse,
        standardavvik, standardafvigelse, spredning""",
    ),
    Role.COUNT: (
        """n, count, readings, observations, replicates, repeats, repetitions, sample size, number
        of readings, number of measurements, number of observations, number of replicates, number
        of repeats, number of repetitions, number of values, number of samples, no of readings, no
        of measurements, no of observations, no of replicates, no of repeats, no of repetitions,
        Anzahl, Wiederholungen, Zahl der Messungen, nombre de mesures, nombre de lectures, nombre
        de répétitions, nombre de valeurs, nombre d'observations, répétitions, número de medidas,
        número de mediciones, número de lecturas, número de repeticiones, número de observaciones,
        repeticiones, numero di misure, numero di misurazioni, numero di letture, numero di
        ripetizioni, numero di osservazioni, ripetizioni, aantal, herhalingen, antal, antall""",
    ),
    Role.DIVISOR: (
        """divisor, k, div, divider, coverage factor, factor k, Faktor k, facteur k, fattore k,
        distribution divisor, Teiler, Erweiterungsfaktor, Überdeckungsfaktor, diviseur, facteur
        d'élargissement, facteur de couverture, factor de cobertura, divisore, fattore di
        copertura, deler, dekkingsfactor, delare, täckningsfaktor, dekningsfaktor,
        dækningsfaktor, deelfactor, nämnare""",
    ),
    Role.DISTRIBUTION: (
        """distribution, probability distribution, prob distribution, prob dist, dist, distr,
        assumed distribution,
        PDF, type of distribution, Verteilung, Wahrscheinlichkeitsverteilung, Verteilungsform,
        Verteilungsart, Verteilungstyp, Verteilungsfunktion, loi, type de loi, type de
        distribution, distribución, tipo de distribución, distribuzione, tipo di distribuzione,
        verdeling, kansverdeling, waarschijnlijkheidsverdeling, fördelning,
        sannolikhetsfördelning, fordeling, sannsynlighetsfordeling, sandsynlighedsfordeling""",
    ),
    Role.DOF: (
        """dof, df, n-1, ν, νi, vi, νeff, veff, nu, degrees, deg freedom, deg of freedom, degrees
        of freedom, effective degrees of freedom, number of degrees of freedom, Freiheitsgrad,
        Anzahl der Freiheitsgrade, Anzahl Freiheitsgrade, degré de liberté, ddl, nombre de degrés
        de liberté, grado de libertad, gdl, grado di libertà, vrijheidsgraad, vrijheidsgraden,
        aantal vrijheidsgraden, frihetsgrad, antal frihetsgrader, antall frihetsgrader,
        frihedsgrad, antal frihedsgrader, degree of freedom, effective dof, effective df, eff dof,
        eff df, eff degrees of freedom, FG, effektiver Freiheitsgrad, effektive Freiheitsgrade""",
    ),
    Role.SENSITIVITY: (
        """c, ci, sensitivity, sens, Sensitivität, Sensitivitätskoeffizient, Empfindlichkeit,
        Empfindlichkeitskoeffizient, Empfindlichkeitsfaktor, sensibilité, coefficient de
        sensibilité, coeff de sensibilité, facteur de sensibilité, sensibilidad, coeficiente de
        sensibilidad, coef de sensibilidad, sensibilità, coefficiente di sensibilità, coeff di
        sensibilità, gevoeligheid, gevoeligheidscoëfficiënt, gevoeligheidsfactor, känslighet,
        känslighetskoefficient, känslighetsfaktor, følsomhet, følsomhetskoeffisient,
        følsomhetsfaktor, sensitivitetskoeffisient, følsomhed, følsomhedskoefficient,
        følsomhedsfaktor, sensitivitetskoefficient, sensitivitet""",
    ),
    Role.UNIT: (
        """unit, UoM, Einheit, Maßeinheit, unité, unidad, unità, eenheid, eenheden, meeteenheid,
        enhet, måttenhet, måleenhet, enhed, måleenhed""",
    ),
    # A word for unit beside a word for an uncertainty is one of these too.
    Role.UNCERTAINTY_UNIT: (
        """Unsicherheitseinheit, onzekerheidseenheid, osäkerhetsenhet, usikkerhetsenhet,
        usikkerhedsenhed""",
    ),
    Role.DESCRIPTION: (
        """description, definition, Beschreibung, descripción, descrizione, omschrijving,
        beschrijving, beskrivning, beskrivelse""",
    ),
    Role.NOT_READ: (
        """no, nr, number, #, item, index, S/N, S no, type, uncertainty type, note, remark,
        comment, reference, share, significance, rank, uc, Nummer, Pos, Typ, Bemerkung,
        Anmerkung, Kommentar, Anteil, numéro, remarque, commentaire, part, tipo, nota,
        comentario, observaciones, porcentaje, commento, quota, opmerking, aandeel, anmärkning,
        andel, merknad, bemærkning""",
    ),
}
# Patterns for formulas and other spellings, each with the words that it stands for.
SPELLINGS = {
    r"\bs(?:\(\w+\))? ?/ ?(?:√|sqrt) ?\(?[nN]\)?|\bs ?\([xq]\u0304\)": "standard error",
    r"\bU ?/ ?k\b": "standard uncertainty",
    r"^k ?[*·×] ?u\w?\b": "expanded uncertainty",
    r"(?<=\w{4}) \(([uU])\)$": r" \1",
    r"^[Nn] ?[°º]": "no ",
    r"^u_?[AB]\b": "u ",
    r"^([uUs])_?(?:rel|r)\b": r"\1 relative ",
    r"/\s*\|?\s*(?:[xX]_?i?|[Vv]alue)\s*\|?(?!\w)": " relative ",
    r"(?i)\b(?:per ?cent(?:age)?|pct|pro[zcs]ent|pour ?cent|por ?ciento|percentuale)\b": "%",
}
# Besides u and U, these letters keep their case. They count only where no other heading does.
WHOLE_HEADINGS = {"X": Role.NAME, "x": Role.VALUE, "v": Role.DOF, "f": Role.DOF}
RELATIVE_SCATTER = "RSD, CV, coefficient of variation, Variationskoeffizient"

# A heading with one of these anywhere in it, even inside a word, holds a result of the budget.
RESULT_WORDS = """contribution, variance, squared, Beitrag, Beiträge, Varianz, contribución,
    contributo, bijdrage, variantie, bidrag, varians"""
RELATIVE = "relative, rel, relativ, relatif, relativa, relativo, relatief, relatieve, relativt"
# Words that change nothing, wherever in a heading they stand.
QUALIFIERS = """absolute, abs, absolut, absolue, absoluta, assoluta, absoluut, type A, type B,
    Typ A, Typ B, tipo A, tipo B"""
# In brackets, these are no unit either.
REMARKS = "measured, nominal, optional, standard, std, of, the, same, as, unit, value"
# After a standard deviation, these make it a standard uncertainty.
OF_THE_MEAN = """mean, Mittelwert, Mittelwerts, moyenne, media, gemiddelde, medelvärde, medelvärdet,
    middelverdi, gjennomsnitt, gjennomsnittet, middelværdi, gennemsnit, gennemsnittet"""
# After % or ppm, these say what a relative uncertainty is anyway.
OF_THE_VALUE = "of reading, of value, of rdg, rdg, rel, v. Mw, vom Messwert, de la lecture"

# After % or ppm, these refer to a range that the table does not give.
OF_THE_RANGE = """FS, FSD, FSO, of FS, full scale, of full scale, range, of range, span, of span,
    v. Ew, vom Endwert, vom Messbereich, PE, de la pleine échelle, fondo scala, fondo de escala"""

# How the row that holds a budget's own result begins.
TOTALS = """combined, total, kombiniert, gesamt, Gesamtunsicherheit, combiné, composée,
    incertitude composée, incertitude-type composée, incertitude combinée, combinada, combinado,
    incertidumbre combinada, incertidumbre típica combinada, incertidumbre estándar combinada,
    combinata, incertezza composta, incertezza combinata, incertezza tipo composta, gecombineerd,
    totaal, sammanlagd, kombinerad, totalt, kombinert, samlet, kombineret"""
# Or all that it is called.
SUMS = "sum, Summe, somme, suma, somma, som, summa"

DISTRIBUTIONS = {
    "normal": "normal, N, norm, Gauss, Gaussian, gaussienne, gaussiana, normaal",
    "rectangular": """rectangular, R, rect, rectangle, uniform, Rechteck, rechteckig,
        rechteckförmig, gleich, gleichverteilt, rectangulaire, rettangolare, rechthoek,
        rechthoekig, rektangulär, rektangel, likformig, rektangulær, firkant""",
    "triangular": """triangular, tri, triangle, Dreieck, dreieckig, dreieckförmig, triangulaire,
        triangolare, driehoek, driehoekig, triangel, triangulær, trekant""",
    "arcsine": """arcsine, U, U-shaped, U-shape, arcsin, U-förmig, Arkussinus, arcsinus, en U, en
        forme de U, dérivée d'arc sinus, arcoseno, en forma de U, forma de U, a U, a forma di U,
        U-vormig, U-formad, U-formet""",
    "t": "t, Student, Student t, Student's t, t-Student, t de Student, t di Student",
    "lognormal": "lognormal, lognormaal",
    "trapezoidal": """trapezoidal, trapezoid, trapezium, Trapez, trapezförmig, trapèze,
        trapeziumvormig, trapets, trapetsformad, trapes, trapesformet, trapezformet""",
    "curvilinear": """curvilinear, curvilinear trapezoid, curvilinear trapezoidal, krummlinig,
        curviligne, curvilínea, kromlijnig, kroklinjig, krumlinjet""",
    "exponential": """exponential, exponentiell, exponentielle, exponencial, esponenziale,
        exponentieel, exponentiële, eksponentiell, eksponential, eksponentiel""",
    "gamma": "gamma",
    "poisson": "Poisson",
}
SQUARE_ROOT = "sqrt, root, Wurzel, racine, raíz, radq, wortel, rot, rod, kvrod"
