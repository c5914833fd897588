in(X); out(X) :- argument(X).
:- in(X), in(Y), attacks(X,Y).
defeated(X) :- in(Y), attacks(Y,X).
undefended(X) :- attacks(Y,X), not defeated(Y).
:- in(X), undefended(X).
:- out(X), not undefended(X).
stable :- defeated(X) : out(X).
