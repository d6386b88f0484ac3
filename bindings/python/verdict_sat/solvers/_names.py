"""The names that PySAT's `Solver` takes."""


class NoSuchSolverError(Exception):
    """No solver has this name."""


class SolverNames:
    """For each solver, all its names. Programs test a name against these, and add them up."""

    cadical103: tuple[str, ...] = ("cd", "cd103", "cdl", "cdl103", "cadical103")
    cadical153: tuple[str, ...] = ("cd15", "cd153", "cdl15", "cdl153", "cadical153")
    cadical195: tuple[str, ...] = ("cd19", "cd195", "cdl19", "cdl195", "cadical195")
    cadical300: tuple[str, ...] = ("cd30", "cd300", "cdl30", "cdl300", "cadical300")
    cryptosat: tuple[str, ...] = ("cms", "cms5", "crypto", "crypto5", "cryptominisat", "cryptominisat5")
    ergo: tuple[str, ...] = ("ergo",)
    gluecard3: tuple[str, ...] = ("gc3", "gc30", "gluecard3", "gluecard30")
    gluecard4: tuple[str, ...] = ("gc4", "gc41", "gluecard4", "gluecard41")
    glucose3: tuple[str, ...] = ("g3", "g30", "glucose3", "glucose30")
    glucose4: tuple[str, ...] = ("g4", "g41", "glucose4", "glucose41")
    glucose42: tuple[str, ...] = ("g42", "g421", "glucose42", "glucose421")
    kissat404: tuple[str, ...] = ("ks", "ks4", "kissat", "kissat4", "kissat404")
    lingeling: tuple[str, ...] = ("lgl", "lingeling")
    maplechrono: tuple[str, ...] = ("mcb", "chrono", "chronobt", "maplechrono")
    maplecm: tuple[str, ...] = ("mcm", "maplecm")
    maplesat: tuple[str, ...] = ("mpl", "maple", "maplesat")
    mergesat3: tuple[str, ...] = ("mg3", "mgs3", "mergesat3", "mergesat30")
    minicard: tuple[str, ...] = ("mc", "mcard", "minicard")
    minisat22: tuple[str, ...] = ("m22", "msat22", "minisat22")
    minisatgh: tuple[str, ...] = ("mgh", "msat-gh", "minisat-gh")
    minisatep: tuple[str, ...] = ("mep", "msat-ep", "minisat-ep", "minisatep")
