"""Whole programs, written from the outputs down. Each idiom defines a unary predicate `h`."""

from collections.abc import Callable

from bodies import COMPLEMENT, RELATIONS, Bodies
from dice import Dice

INPUTS = {"p": 1, "q": 1, "e": 2, "s": 0}
PRIVATE_PREFIX = "aux"


class Program:
    def __init__(self, dice: Dice, strong: bool) -> None:
        self.dice = dice
        self.strong = strong
        self.either = dice.either
        self.write = Bodies(dice, self.unary, self.nullary)
        self.rules: list[str] = []
        self.outputs = {"out": 1}
        self.defined = ["out"]
        self.names = 0
        self.privates_left = 0 if strong else dice.pick([0, 0, 1, 1, 2])
        self.loops = dice.pick([0.0, 0.0, 0.1, 0.3])

        if dice.chance(0.3):
            self.rules.append(self.close_up())
            return
        self.define("out")
        if dice.chance(0.15):
            self.outputs["also"] = 1
            self.defined.append("also")
            self.define("also")
        additions = [(0.2, self.constraint), (0.06, self.input_in_head), (0.0 if strong else 0.1, self.optimisation)]
        additions.append((0.0 if strong else 0.03, self.acyclicity))
        for probability, addition in additions:
            if dice.chance(probability):
                self.rules.append(addition())

    def close_up(self) -> str:
        """One rule around one term or literal, whose every value shows in the output. Nothing can mask a slip in it."""
        self.privates_left, self.loops, self.write.oddness = 0, 0.0, 0.15
        bound = self.dice.pick([["X"], ["X", "Y"]])
        key, binder = ",".join(bound), "p(X)" if len(bound) == 1 else "e(X,Y)"
        if self.dice.chance(0.45):
            return f"out(v({key},{self.write.odd_term(bound)})) :- {binder}."
        literal = self.dice.pick(
            [self.write.literal, self.write.comparison, self.write.conditional, self.write.guarded]
        )
        return f"out(v({key})) :- {binder}; {literal(bound)}."

    def fresh(self) -> str:
        self.names += 1
        return f"{PRIVATE_PREFIX}{self.names}"

    def unary(self) -> str:
        if self.dice.chance(self.loops):
            return self.dice.pick(self.defined)
        if self.privates_left and self.dice.chance(0.5):
            self.privates_left -= 1
            name = self.fresh()
            self.defined.append(name)
            if self.dice.chance(0.95):
                self.define(name)
            return name
        return self.dice.pick(["p", "q"])

    def nullary(self) -> str:
        if not self.privates_left or self.dice.chance(0.4):
            return "s"
        self.privates_left -= 1
        h, other, body = self.fresh(), self.fresh(), self.write.body("X")
        rule = self.either(
            "projection", f"{h} :- {body}.", f"{other}(X) :- {body}. {h} :- {other}(_).", f"{{{h}}} :- {body}."
        )
        self.rules.append(rule)
        return h

    def define(self, h: str) -> None:
        idioms: list[Callable[[str], str]] = [
            *[self.basic] * 3,
            self.folding,
            self.cases,
            self.complement,
            self.choice,
            self.bounded_choice,
            self.private_guess,
            self.disjunction,
            self.classical_negation,
            self.counting,
            self.extremum,
            self.assignment,
            self.reachability,
            self.closure,
            self.counter,
            self.loop,
        ]
        idioms += [self.external] * (not self.strong and self.dice.chance(0.5))
        for _ in range(self.dice.pick([1, 1, 1, 1, 2])):
            self.rules.append(self.dice.pick(idioms)(h))

    def basic(self, h: str) -> str:
        variables = self.dice.pick([["X"], ["X"], ["X", "Y"], []])
        body, t = self.write.body(*variables), self.write.term(variables)
        rule = f"{h}({t}) :- {body}."
        return self.either(
            "rule", rule, f"{h}(V) :- V = {t}; {body}.", f"{{{h}({t})}} :- {body}. :- not {h}({t}); {body}."
        )

    def folding(self, h: str) -> str:
        a, first, second, t = (
            self.fresh(),
            self.write.body("X", "Y"),
            self.write.literal(["X", "Y"]),
            self.write.term(["X"]),
        )
        return self.either(
            "folding",
            f"{h}({t}) :- {second}; {first}.",
            f"{a}(X,Y) :- {first}. {h}({t}) :- {a}(X,Y); {second}.",
            f"{a}(f(X,Y)) :- {first}. {h}({t}) :- {a}(f(X,Y)); {second}.",
            f"{a}(X) :- {second}; {first}. {h}({t}) :- {a}(X).",
            f"{a}(X,Y) :- {first}. {h}({t}) :- {a}(X,_), {a}(_,Y); {second}.",
        )

    def cases(self, h: str) -> str:
        body, atom, t, op = (
            self.write.body("X"),
            self.write.atom(["X"]),
            self.write.term(["X"]),
            self.dice.pick(RELATIONS),
        )
        return self.either(
            "cases",
            f"{h}(X) :- {body}.",
            f"{h}(X) :- {body}. {h}(X) :- {atom}; {body}.",
            f"{h}(X) :- {atom}; {body}. {h}(X) :- not {atom}; {body}.",
            f"{h}(X) :- X {op} {t}; {body}. {h}(X) :- X {COMPLEMENT[op]} {t}; {body}.",
            f"{h}(X) :- X <= 0; {body}. {h}(X) :- X >= 1; {body}.",
            f"{h}(X) :- X <= a; {body}. {h}(X) :- X >= b; {body}.",
            f"{h}(X) :- X\\2 = 0; {body}. {h}(X) :- X\\2 = 1; {body}.",
        )

    def complement(self, h: str) -> str:
        a, domain = self.fresh(), self.write.binder("X", [])
        condition = self.write.condition(["X"])
        return self.either(
            "complement",
            f"{a}(X) :- {domain}, {condition}. {h}(X) :- {domain}, not {a}(X).",
            f"{h}(X) :- {domain}; #false : {condition}.",
            f"{h}(X) :- {domain}, #count{{Z : {condition}}} = 0.",
            f"{a}(X,Z) :- {domain}, {condition}. {h}(X) :- {domain}, not {a}(X,_).",
            f"{h}(X) :- {domain}, #min{{Z : {condition}}} = #sup.",
            f"{h}(X) :- {domain}, #sum{{Z : {condition}}} = 0.",
            f"{a} :- {domain}, {condition}. {h}(X) :- {domain}, not {a}.",
        )

    def choice(self, h: str) -> str:
        a, condition, t = self.fresh(), self.write.condition([], "X"), self.write.term(["X"])
        return self.either(
            "choice",
            f"{{{h}({t})}} :- {condition}.",
            f"{{{h}({t}) : {condition}}}.",
            f"{h}({t}) :- {condition}, not not {h}({t}).",
            f"{h}({t}) :- {condition}, not {a}(X). {a}(X) :- {condition}, not {h}({t}).",
            f"{h}({t}); {a}(X) :- {condition}.",
            f"{h}({t}); not {h}({t}) :- {condition}.",
            f"#count{{X : {h}({t}) : {condition}}} >= 0.",
            f"{h}({t}) :- {condition}, not {a}. {a} :- {condition}, not {h}({t}).",
        )

    def bounded_choice(self, h: str) -> str:
        variables = self.dice.pick([[], [], ["X"]])
        body = self.write.body(*variables) if variables or self.dice.chance(0.3) else "#true"
        c, t = self.write.condition(variables), self.write.term(["Z"])
        low, high = self.dice.pick([("1", "1"), ("0", "1"), ("1", "2"), (self.write.term(variables), "2")])
        element = f"{h}({t}) : {c}"
        free = f"{{{element}}} :- {body}."
        return self.either(
            "bounds",
            f"{low} {{{element}}} {high} :- {body}.",
            f"{free} :- not {low} {{{element}}} {high}; {body}.",
            f"{free} :- {{{element}}} < {low}; {body}. :- {{{element}}} > {high}; {body}.",
            f"{free} :- not {low} <= #count{{Z : {h}({t}), {c}}} <= {high}; {body}.",
            f"{low} <= #sum{{1,Z : {element}}} <= {high} :- {body}.",
            f"{free} :- not {low} {{{h}(Z)}} {high}; {body}.",
            f"{free} :- not {low} {{{element}}} {high}.",
            f"{free} :- {h}(V), {h}(W), V < W. :- not {h}(_); {body}.",
            f"{element} :- {body}.",
        )

    def private_guess(self, h: str) -> str:
        a, b, d = self.fresh(), self.fresh(), self.write.condition([], "X")
        demand = self.dice.pick(["", "", f":- {h}(X), {self.write.literal(['X'])}.", f":- not {h}(_)."])
        guess = f"{{{a}(X)}} :- {d}."
        return demand + self.either(
            "private-choice",
            f"{guess} {h}(X) :- {a}(X).",
            f"{{{h}(X)}} :- {d}.",
            f"{guess} {h}(X) :- {d}, not {a}(X).",
            f"{{{a}(X,1..2)}} = 1 :- {d}. {h}(X) :- {a}(X,1).",
            f"{guess} {{{b}(X)}} :- {d}. {h}(X) :- {a}(X), {b}(X).",
            f"{guess} {h}(X) :- {a}(X). {{{b}}}. :- {b}, {a}(_).",
            f"{guess} {h}(X) :- {a}(X). {b} :- not {b}, {a}(1).",
            f"{guess} {h}(X) :- {d}, {a}(_).",
            f"{{{a}}}. {h}(X) :- {d}, {a}.",
            f"{guess} {h}(X) :- {a}(X). :- {a}(X), {a}(Y), e(X,Y).",
            f"{{{a}(X) : {d}}} 1. {h}(X) :- {a}(X).",
        )

    def disjunction(self, h: str) -> str:
        a, body = self.dice.pick([h, self.fresh(), self.fresh()]), self.write.body("X")
        first, second = f"{h}({self.write.term(['X'])})", f"{a}({self.write.term(['X'])})"
        cycle = self.dice.pick(["", "", f"{h}(X) :- {a}(X).", f"{h}(X) :- {a}(X). {a}(X) :- {h}(X)."])
        return cycle + self.either(
            "disjunction",
            f"{first}; {second} :- {body}.",
            f"{second} | {first} :- {body}.",
            f"{first} :- not {second}; {body}. {second} :- not {first}; {body}.",
            f"{{{first}; {second}}} = 1 :- {body}.",
            f"1 {{{first}; {second}}} :- {body}.",
        )

    def classical_negation(self, h: str) -> str:
        a, b, body, denial = self.fresh(), self.fresh(), self.write.body("X"), self.write.body("X")
        rule = self.dice.pick([f"{h}(X) :- {body}.", f"{{{h}(X)}} :- {body}.", f"{h}(X) :- not NEG(X); {body}."])
        negated, renamed = rule.replace("NEG", f"-{h}"), rule.replace("NEG", a)
        if h in self.outputs and self.dice.chance(0.2):
            self.outputs[f"-{h}"] = 1
        return self.either(
            "classical-negation",
            f"{negated} -{h}(X) :- {denial}.",
            f"{renamed} {a}(X) :- {denial}. :- {h}(X), {a}(X).",
            f"{renamed} {a}(X) :- {denial}. -{b}(X) :- {a}(X). {b}(X) :- {h}(X).",
            f"{renamed} {a}(X) :- {denial}.",
            f"{negated} -{a}(X) :- {denial}.",
        )

    def counting(self, h: str) -> str:
        domain, p = self.write.binder("X", []), self.unary()
        y, z = self.dice.pick([("e(X,Y)", "e(X,Z)"), (f"{p}(Y)", f"{p}(Z)"), (f"{p}(Y), Y != X", f"{p}(Z), Z != X")])
        bodies = [
            f"#count{{Y : {y}}} >= 2",
            f"{y}, {z}, Y != Z",
            f"{y}, {z}, Y < Z",
            f"#min{{Y : {y}}} = V, #max{{Y : {y}}} > V",
        ]
        bodies += [f"#count{{Y,Z : {y}, {z}}} > 1", f"#count{{Y : {y}}} = 2", f"{y}, {z}", f"{y}, {z}, Y+1 <= Z"]
        return f"{h}(X) :- {domain}, {self.either('count', *bodies)}."

    def extremum(self, h: str) -> str:
        a, p = self.fresh(), self.unary()
        construct, dual, op, empty = self.dice.pick([("min", "max", "<", "#sup"), ("max", "min", ">", "#inf")])
        unbeaten = f"{a}(X) :- {p}(X), {p}(Y), Y {op} X. {h}(X) :- {p}(X), not {a}(X)."
        return self.either(
            construct,
            f"{h}(X) :- X = #{construct}{{Y : {p}(Y)}}, {p}(_).",
            unbeaten,
            f"{h}(X) :- {p}(X), X {op}= Y : {p}(Y).",
            f"{h}(X) :- X = #{construct}{{Y : {p}(Y)}}.",
            f"{unbeaten} {h}({empty}) :- not {p}(_).",
            f"{h}(X) :- X = #{construct}{{Y : {p}(Y)}}, X != {empty}.",
            f"{h}(-X) :- X = #{dual}{{-Y : {p}(Y)}}.",
        )

    def assignment(self, h: str) -> str:
        variables = self.dice.pick([[], ["X"]])
        a, aggregate, body = self.fresh(), self.write.aggregate(variables), self.write.body(*variables)
        t = self.write.term(["N", "N", *variables])
        key = ",".join(["N", *variables])
        return self.either(
            "assignment",
            f"{h}({t}) :- N = {aggregate}; {body}.",
            f"{a}({key}) :- {aggregate} = N; {body}. {h}({t}) :- {a}({key}).",
            f"{h}({t}) :- N = {aggregate}; N >= 0; {body}.",
            f"{h}({t}) :- N = 0..3; N = {aggregate}; {body}.",
        )

    def transitive(self, t: str) -> str:
        """Rules for a binary predicate `t` that is the transitive closure of `e`, or nearly."""
        guard = self.dice.pick(["", "", "", f", {self.write.literal(['X', 'Y', 'Z'])}"])
        left, right = f"{t}(X,Z) :- {t}(X,Y), e(Y,Z){guard}.", f"{t}(X,Z) :- e(X,Y), {t}(Y,Z){guard}."
        return f"{t}(X,Y) :- e(X,Y). " + self.either(
            "closure",
            left,
            right,
            f"{t}(X,Z) :- {t}(X,Y), {t}(Y,Z){guard}.",
            f"{left} {right}",
            f"{left} {t}(X,Y) :- {t}(X,Y), e(Y,_).",
            f"{t}(X,Z) :- e(X,Y), e(Y,Z){guard}.",
            f"{t}(X,Z) :- {t}(X,Y), e(Y,W), e(W,Z){guard}.",
            f"{t}(X,Z) :- {t}(X,Y), {t}(Z,Y){guard}.",
            f"{t}(X,Z) :- not not {t}(X,Y), e(X,_), e(Y,Z){guard}.",
        )

    def closure(self, h: str) -> str:
        t = self.fresh()
        if self.dice.chance(0.4):
            t = f"path{self.names}"
            self.outputs[t] = 2
        use = self.dice.pick([f"{t}(X,X)", f"{t}(Y,X), {self.unary()}(Y)", f"{self.unary()}(X), not {t}(X,X)"])
        return f"{self.transitive(t)} {h}(X) :- {use}."

    def reachability(self, h: str) -> str:
        t, magic, start = self.fresh(), self.fresh(), self.unary()
        extra = self.dice.pick(["", "", f", {self.write.literal(['Y'])}"])
        edge = f"e(X,Y){extra}"
        base, query = f"{h}(X) :- {start}(X).", f"{h}(Y) :- {start}(X), {t}(X,Y)."
        relevant = (
            f"{t}(X,Y) :- {magic}(X), {edge}. {t}(X,Z) :- {magic}(X), {edge}, {t}(Y,Z). {magic}(X) :- {start}(X)."
        )
        return base + self.either(
            "magic-sets",
            f"{h}(Y) :- {h}(X), {edge}.",
            f"{t}(X,Y) :- {edge}. {t}(W,Y) :- {t}(W,X), {edge}. {query}",
            f"{relevant} {magic}(Y) :- {magic}(X), {edge}. {query}",
            f"{t}(Y) :- {h}(X), {edge}. {h}(X) :- {t}(X).",
            f"{h}(Y) :- {h}(X), {edge}, X != Y.",
            f"{h}(Y) :- e(_,Y){extra}, #count{{X : {h}(X), e(X,Y)}} > 0.",
            f"{h}(Y) :- {h}(X), {edge}, not {start}(Y).",
            f"{relevant} {query}",
            f"{h}(Y) :- not not {h}(X), {edge}.",
            f"{h}(Y) :- {h}(X), {edge}, not {h}(Y).",
            f"{h}(Y) :- e(_,Y){extra}, {h}(X) : e(X,Y).",
        )

    def counter(self, h: str) -> str:
        top, start, go = self.write.number(), self.write.number(), self.dice.pick(["", "", ", not q(X)", ", p(X)"])
        return f"{h}({start}). " + self.either(
            "local-tightness",
            f"{h}(X+1) :- {h}(X), X < 4, X < {top}{go}.",
            f"{h}(Y) :- {h}(X), Y = X+1, Y <= 4, Y <= {top}{go}.",
            f"{h}(X+1) :- {h}(X), X = -9..3, X < {top}{go}.",
            f"{h}(X+1) :- not not {h}(X), X = -9..3, X < {top}{go}.",
            f"{h}(X+1) :- X = {start}..3, X < {top}{go}.",
            f"{h}(X+1) :- {h}(X), X < 4, X < {top}{go}. {h}(X) :- {h}(X+1), X >= {start}.",
            f"{h}(X+(0..1)) :- not not {h}(X), X = -2..3, X < {top}{go}.",
        )

    def loop(self, h: str) -> str:
        """Positive loops whose completion is that of a choice, or of no rule at all."""
        a, body, d, t = self.fresh(), self.write.body("X"), self.write.binder("X", []), self.write.term(["X"])
        return f"{h}(X) :- {body}. " + self.either(
            "positive-loop",
            f"{h}(X) :- {h}({t}), {d}.",
            f"{a}(X) :- {h}(X). {h}(X) :- {a}({t}), {d}.",
            f"{h}(X) :- {d}, {h}(V) : V = {t}.",
            f"{h}(X) :- {d}, #count{{1 : {h}({t})}} >= 1.",
            "",
            f"{h}(X) :- not not {h}({t}), {d}.",
            f"{a}(X) :- {d}, not {h}({t}). {h}(X) :- {d}, not {a}(X).",
            f"{h}(X) :- {d}, not #count{{1 : {h}({t})}} < 1.",
            f"{{{h}(X)}} :- {d}.",
        )

    def external(self, h: str) -> str:
        a, d = self.fresh(), self.write.binder("X", [])
        value, plain = self.dice.pick([("false", ""), ("true", f"{a}(X) :- {d}."), ("free", f"{{{a}(X)}} :- {d}.")])
        declared = [f"#external {a}(X) : {d}. [{it}]" for it in (value, "free", "true")]
        defined = self.dice.pick(["", "", f"{a}(X) :- q(X)."])
        use = f"{h}(X) :- {d}, {self.dice.pick(['', 'not '])}{a}(X)."
        return f"{defined} {use} " + self.either("external", declared[0], plain, *declared[1:])

    def acyclicity(self) -> str:
        a, edge = self.fresh(), f"e(X,Y), {self.dice.pick(self.defined)}(X)"
        return self.either(
            "edge",
            f"#edge (X,Y) : {edge}.",
            f"#edge (Y,X) : {edge}.",
            f"{a}(X,Y) :- {edge}. {a}(X,Z) :- {a}(X,Y), {a}(Y,Z). :- {a}(X,X).",
            f"#edge (X,Y) : {edge}, X != Y.",
            "",
        )

    def constraint(self) -> str:
        a, h = self.fresh(), self.dice.pick(self.defined)
        body = f"{h}(X), {self.write.literal(['X'])}{self.write.extras(['X'])}"
        return self.either(
            "constraint",
            f":- {body}.",
            f"{a} :- {body}. :- {a}.",
            f"{a}(X) :- not {a}(X); {body}.",
            f"{a} :- {body}. -{a}.",
            f"1 {{}} :- {body}.",
            f"{{{a}}} :- {body}. :- {a}.",
            f"{a} :- {a}; {body}.",
            "",
        )

    def input_in_head(self) -> str:
        a, body = self.fresh(), self.write.body("X")
        wordings = [
            f"p(X) :- {body}.",
            f"{a}(X) :- {body}. p(X) :- {a}(X).",
            f":- not p(X); {body}.",
            f"{{p(X)}} :- {body}.",
            "",
        ]
        return self.either("input-in-head", *wordings)

    def optimisation(self) -> str:
        a, h, w = self.fresh(), self.dice.pick(self.defined), self.write.term(["X"])
        w = self.dice.pick(["1", "-1", w])
        chosen = f"{{{h}(X)}} :- p(X). " + self.dice.pick(["", f":- not {h}(_). ", f":~ q(X), not {h}(X). [1,X,b] "])
        return chosen + self.either(
            "optimisation",
            f"#minimize{{{w},X : {h}(X)}}.",
            f":~ {h}(X). [{w}@0,X]",
            f"#maximize{{-({w}),X : {h}(X)}}.",
            f"{a}(X) :- {h}(X). :~ {a}(X). [{w},f(X)]",
            f":~ {h}(X). [2*({w}),X]",
            f":~ {h}(X). [{w}@1,X]",
            f":~ p(X), not {h}(X). [-({w}),X]",
            f":~ {h}(X). [{w},X,b]",
            f":~ {h}(X). [{w}]",
            f":~ {h}(X). [{w}@X,X]",
            f"{{{a}(X)}} :- {h}(X). :~ {a}(X). [{w},X]",
            "",
        )
