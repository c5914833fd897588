"""Terms and body literals. Each method gets the variables that are bound, and uses no others outside local scopes."""

from collections.abc import Callable, Sequence

from dice import Dice

RELATIONS = ["<", "<=", ">", ">=", "=", "!="]
CONVERSE = dict(zip(RELATIONS, [">", ">=", "<", "<=", "=", "!="], strict=True))
COMPLEMENT = dict(zip(RELATIONS, [">=", ">", "<=", "<", "!=", "="], strict=True))
INTEGERS = ["-2", "-1", "0", "1", "2", "3"]
SYMBOLS = ["a", "b", "-a", '"s"', "()", "f(a)", "f(1)", "(1,2)", "#inf", "#sup"]

Variables = Sequence[str]


class Bodies:
    def __init__(self, dice: Dice, unary: Callable[[], str], nullary: Callable[[], str]) -> None:
        """`unary` and `nullary` name a predicate to use, which they may have to define first."""
        self.dice = dice
        self.either = dice.either
        self.unary = unary
        self.nullary = nullary
        self.placeholders = dice.pick([[], [], [], ["n"], ["n"], ["k"]])
        self.oddness = dice.pick([0.05, 0.2, 0.5])

    def number(self) -> str:
        return self.dice.pick(INTEGERS + self.placeholders * 3)

    def leaf(self, bound: Variables) -> str:
        if bound and self.dice.chance(0.75):
            return self.dice.pick(bound)
        return self.dice.pick(SYMBOLS) if self.dice.chance(0.2) else self.number()

    def term(self, bound: Variables) -> str:
        return self.odd_term(bound) if self.dice.chance(self.oddness) else self.leaf(bound)

    def odd_term(self, bound: Variables) -> str:
        x = f"({self.odd_term(bound)})" if self.dice.chance(0.1) else self.leaf(bound)
        x, y = (f"({t})" if t.startswith("-") else t for t in (x, self.leaf(bound)))
        construct, *wordings = self.dice.pick(
            [
                ["arithmetic", f"{x}+0", f"1*{x}", f"{x}/1", f"{x}+1-1", f"{x}**1", x, f"-(-{x})", f"|{x}|"],
                ["arithmetic", f"2*{x}", f"{x}+{x}", f"{x}*2", f"{x}-(-{x})", f"{x}*{x}"],
                ["arithmetic", f"0-{x}", f"(-1)*{x}", f"{x}/(-1)", f"-{x}", f"~{x}+1"],
                ["arithmetic", f"{x}-{x}", f"0*{x}", f"{x}\\1", "0", f"0/{x}"],
                ["arithmetic", f"{x}+{y}", f"{y}+{x}", f"{x}-(0-{y})", f"{x}-(-{y})", f"{x}?{y}"],
                ["arithmetic", f"{x}+1", f"1+{x}", f"{x}+2-1", f"{x}-1"],
                ["arithmetic", f"|{x}-{y}|", f"|{y}-{x}|", f"|{x}|-|{y}|", f"{x}-{y}"],
                ["power", f"{x}*{x}", f"{x}**2", f"|{x}|*|{x}|", f"(-{x})**2", f"-{x}**2", f"-({x}**2)"],
                ["power", f"{x}**0", f"1+0*{x}", f"{x}/{x}", "1", f"1**{x}"],
                ["power", f"{x}**(-1)", f"0/{x}", f"1/{x}", f"0*{x}"],
                ["division", f"{x}/2", f"({x}-{x}\\2)/2", f"-((-{x})/2)", f"({x}+2)/2-1", f"|{x}|/2"],
                ["division", f"{x}/{y}", f"(-{x})/(-{y})", f"({x}-{x}\\{y})/{y}", f"({x}+{y})/{y}-1"],
                ["division", f"{x}*{y}/{y}", f"{y}*{x}/{y}", f"{x}/{y}*{y}+{x}\\{y}", f"{x}/{y}*{y}", f"{x}+0*{y}"],
                ["modulo", f"{x}\\2", f"{x}-2*({x}/2)", f"{x}\\(-2)", f"|{x}|\\2", f"({x}+2)\\2", f"{x}&1"],
                ["modulo", f"{x}\\{y}", f"{x}-{y}*({x}/{y})", f"{x}\\|{y}|", f"({x}+{y})\\{y}"],
                ["interval", f"({x}..{x}+1)", f"{x}+(0..1)", f"({x}+0;{x}+1)", f"({x};{x}+1)"],
                ["interval", f"({x}..{y})", f"({x}-1..{y}-1)+1", f"-(-{y}..-{x})", f"({y}..{x})", f"({x};{y})"],
                ["interval", "2*(0..1)", "(0;2)", "(0..1)*2", "(0..1)+(0..1)", "(0..2)"],
                ["pool", f"({x};{y})", f"({y};{x})", f"({x};{y};{x})", f"({x};{y};1/0)", f"({x},{y})", x],
                ["function", f"f({x})", f"-(-f({x}))", f"f({x}+0)", f"-f({x})", f"g({x})", f"({x},)"],
                ["function", f"f({x};{y})", f"(f({x});f({y}))", f"f(({y};{x}))", f"f({x},{y})"],
                ["tuple", f"({x},{y})", f"-(-({x},{y}))", f"({y},{x})", f"f({x},{y})", f"(({x},{y}),)"],
                ["string", '"a"', '("a";"a")', "a", '"A"', '"a\\n"', '-"a"'],
            ]
        )
        return self.either(construct, *wordings)

    def comparison(self, bound: Variables) -> str:
        x, y, op = self.term(bound), self.term(bound), self.dice.pick(RELATIONS)
        kind = self.dice.random.random()
        if kind < 0.15:
            low, high = self.number(), self.number()
            chain = f"{low} <= {x} <= {high}"
            if self.dice.chance(0.3):
                return self.either("comparison", f"not {chain}", f"not {high} >= {x} >= {low}", f"{x} != {low}..{high}")
            return self.either("comparison", chain, f"{low} <= {x}, {x} <= {high}", f"{x} = {low}..{high}")
        if kind < 0.3:
            return self.either(
                "comparison", f"{x} < {y}", f"{x} <= {y}, {x} != {y}", f"{x}+1 <= {y}", f"-({y}) < -({x})"
            )
        if kind < 0.4:
            u, v = self.leaf(bound), self.leaf(bound)
            return self.either(
                "tuple", f"({x},{u}) {op} ({y},{v})", f"f({x},{u}) {op} f({y},{v})", f"{x} {op} {y}, {u} {op} {v}"
            )
        return self.either(
            "comparison",
            f"{x} {op} {y}",
            f"{y} {CONVERSE[op]} {x}",
            f"not {x} {COMPLEMENT[op]} {y}",
            f"f({x}) {op} f({y})",
            f"{x}-({y}) {op} 0",
        )

    def atom(self, bound: Variables) -> str:
        kind = self.dice.random.random()
        if kind < 0.15:
            return self.nullary()
        return f"e({self.term(bound)},{self.term(bound)})" if kind < 0.3 else f"{self.unary()}({self.term(bound)})"

    def literal(self, bound: Variables) -> str:
        """One or two literals that may also stand in a condition."""
        kind = self.dice.random.random()
        if kind < 0.3:
            return self.comparison(bound)
        if kind < 0.4:
            x = self.term(bound)
            if self.dice.chance(0.5):
                return self.either(
                    "anonymous", f"e({x},_)", f"not not e({x},_)", f"e(_,{x})", f"e({x},{x})", f"e({x},f(_))"
                )
            return self.either(
                "anonymous", f"not e({x},_)", f"not e({x},(_;_))", f"not e(_,{x})", "not e(_,_)", f"not e({x},f(_))"
            )
        atom = self.atom(bound)
        if kind < 0.7:
            return self.either("negation", f"not {atom}", f"not {atom}, not {atom}", f"not not {atom}")
        return self.either("negation", atom, f"{atom}, not not {atom}", f"not not {atom}")

    def binder(self, variable: str, bound: Variables) -> str:
        """Literals that make `variable` safe."""
        p, x, other = self.unary(), variable, variable + "1"
        if not self.dice.chance(self.oddness):
            return f"e({self.leaf(bound)},{x})" if bound and self.dice.chance(0.4) else f"{p}({x})"
        high, value = self.number(), self.odd_term(bound)
        construct, *wordings = self.dice.pick(
            [
                [
                    "arithmetic",
                    f"{p}({x}+1)",
                    f"{p}({other}), {x} = {other}-1",
                    f"{p}({other}), {other} = {x}+1",
                    f"{p}({x}-1)",
                ],
                ["arithmetic", f"{p}(-{x})", f"{p}({other}), {x} = -{other}", f"{p}(0-{x})"],
                [
                    "division",
                    f"{p}(2*{x})",
                    f"{p}({other}), {x} = {other}/2, {other}\\2 = 0",
                    f"{p}({other}), {x} = {other}/2",
                ],
                ["function", f"{p}(f({x}))", f"{p}({other}), f({x}) = {other}", f"{p}(-f({x}))", f"{p}(({x},_))"],
                [
                    "interval",
                    f"{x} = 0..{high}",
                    f"{x}+1 = 1..{high}+1",
                    f"{x} = 0..3, {x} <= {high}",
                    f"{x} = 1..{high}",
                ],
                ["anonymous", f"e({x},_)", f"e({x},{other})", f"e({x},_), e(_,_)", f"e({x},{x})", f"e({x},_;_,{x})"],
                ["assignment", f"{x} = {value}", f"{value} = {x}", f"f({x}) = f({value})", f"{x}+0 = {value}"],
            ]
        )
        return self.either(construct, *wordings)

    def condition(self, bound: Variables, local: str = "Z") -> str:
        """Binds the variable `local` within an element."""
        binder = self.binder(local, bound)
        return f"{binder}, {self.literal([*bound, local])}" if self.dice.chance(0.4) else binder

    def conditional(self, bound: Variables) -> str:
        condition, atom = self.condition(bound), f"{self.unary()}({self.term([*bound, 'Z', 'Z'])})"
        if self.dice.chance(0.3):
            x, op = self.term(bound), self.dice.pick(RELATIONS)
            wordings = [f"Z {op} {x} : {condition}", f"#false : {condition}, Z {COMPLEMENT[op]} {x}"]
            return self.either(
                "conditional", *wordings, f"#min{{Z : {condition}}} {op} {x}", f"#max{{Z : {condition}}} {op} {x}"
            )
        if self.dice.chance(0.3):
            return self.either(
                "conditional",
                f"not {atom} : {condition}",
                f"#false : {condition}, {atom}",
                f"{{{atom} : {condition}}} 0",
            )
        return self.either(
            "conditional",
            f"{atom} : {condition}",
            f"#count{{Z : {condition}, not {atom}}} = 0",
            f"#false : {condition}, not {atom}",
            f"not not {atom} : {condition}",
            f"1 {{{atom} : {condition}}}",
        )

    def aggregate(self, bound: Variables) -> str:
        """The function and the elements of an aggregate, without guards."""
        c, d, t = self.condition(bound), self.literal([*bound, "Z"]), self.term(["Z", "Z", *bound])
        split = f"{c}, {d}; {t} : {c}"
        construct, *wordings = self.dice.pick(
            [
                [
                    "count",
                    f"#count{{{t} : {c}}}",
                    f"#sum{{1,{t} : {c}}}",
                    f"#count{{f({t}) : {c}}}",
                    f"#count{{{t} : {split}}}",
                    f"#count{{{t},Z : {c}}}",
                    f"#sum{{1 : {c}}}",
                ],
                [
                    "count",
                    f"#count{{Z : {c}; Z : {c}, {d}}}",
                    f"#count{{Z : {c}}}",
                    f"#count{{Z,1 : {c}; Z,2 : {c}, {d}}}",
                    f"#count{{Z : {c}; Z,Z : {c}, {d}}}",
                ],
                [
                    "count",
                    f"{{p(Z) : {c}}}",
                    f"#count{{Z : p(Z), {c}}}",
                    f"{{p(Z) : {c}; p(Z) : {c}, {d}}}",
                    f"{{not p(Z) : {c}}}",
                    f"{{p(Z) : {c}; q(Z) : {c}}}",
                ],
                [
                    "sum",
                    f"#sum{{{t} : {c}}}",
                    f"#sum{{{t},{t} : {c}}}",
                    f"#sum{{{t} : {c}; 0 : {c}, {d}}}",
                    f"#sum{{{t},Z : {c}}}",
                    f"#sum+{{{t} : {c}}}",
                    f"#max{{{t} : {c}}}",
                ],
                [
                    "sum",
                    f"#sum{{2,Z : {c}}}",
                    f"#sum{{1,Z,a : {c}; 1,Z,b : {c}}}",
                    f"#sum+{{2,Z : {c}}}",
                    f"#sum{{1,Z : {c}; 1,Z : {c}}}",
                    f"#sum{{3,Z : {c}; -1,Z : {c}, {d}}}",
                ],
                [
                    "min",
                    f"#min{{{t} : {c}}}",
                    f"#min{{{t},Z : {c}}}",
                    f"#min{{{t} : {c}; #sup : {c}}}",
                    f"#min{{{t} : {c}; 3 : {c}, {d}}}",
                    f"#min{{{t}+0 : {c}}}",
                ],
                [
                    "max",
                    f"#max{{{t} : {c}}}",
                    f"#max{{{t},Z : {c}}}",
                    f"#max{{{t} : {c}; #inf : {c}}}",
                    f"#max{{{t} : {c}; 0 : {c}, {d}}}",
                    f"#min{{{t} : {c}}}",
                ],
            ]
        )
        return self.either(construct, *wordings)

    def guarded(self, bound: Variables) -> str:
        aggregate, op = self.aggregate(bound), self.dice.pick(RELATIONS)
        limit = self.dice.pick(["0", "1", "1", "2"]) if self.dice.chance(0.6) else self.term(bound)
        if self.dice.chance(0.3):
            return self.either(
                "guard",
                f"{limit} <= {aggregate} <= 2",
                f"{limit} <= {aggregate}; {aggregate} <= 2",
                f"{limit}-1 < {aggregate} < 3",
                f"{aggregate} = {limit}..2",
            )
        return self.either(
            "guard",
            f"{aggregate} {op} {limit}",
            f"{limit} {CONVERSE[op]} {aggregate}",
            f"not {aggregate} {COMPLEMENT[op]} {limit}",
            f"not not {aggregate} {op} {limit}",
        )

    def extras(self, bound: Variables) -> str:
        """The rest of a body: nothing, or literals that each follow a semicolon."""
        makers = [self.literal] * 6 + [self.conditional, self.guarded]
        literals = [self.dice.pick(makers)(bound) for _ in range(self.dice.pick([0, 0, 1, 1, 1, 2]))]
        return "".join(f"; {literal}" for literal in literals)

    def body(self, *variables: str) -> str:
        binders = [self.binder(variable, variables[:index]) for index, variable in enumerate(variables)]
        return "; ".join(binders or [self.literal([])]) + self.extras(variables)
