1 { colour(X,C) : C = 1..k } 1 :- node(X).
adjacent(X,Y) :- edge(X,Y).
adjacent(X,Y) :- edge(Y,X).
:- adjacent(X,Y), colour(X,C), colour(Y,C), X < Y.
:- given(X,C), not colour(X,C).
used(C) :- colour(X,C).
:- used(C), C > 1, not used(C-1).
