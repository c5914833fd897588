{ cycle(X,Y) } :- edge(X,Y,W), X != Y.
:- node(X), #count { Y : cycle(X,Y) } != 1.
:- node(Y), #count { X : cycle(X,Y) } != 1.
first(X) :- node(X), X <= Y : node(Y).
reached(Y) :- first(X), cycle(X,Y).
reached(Y) :- reached(X), cycle(X,Y).
:- node(X), not reached(X).
:~ cycle(X,Y), edge(X,Y,W). [W@1,X,Y]
