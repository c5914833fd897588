ancestor(X,Y) :- parent(X,Y).
ancestor(X,Z) :- parent(X,Y), ancestor(Y,Z).
sibling(X,Y) :- parent(P,X), parent(P,Y), X != Y.
cousin(X,Y) :- parent(P,X), parent(Q,Y), sibling(P,Q), not sibling(X,Y), X != Y.
cared_for(X) :- ancestor(A,X), living(A), age(A,N), N >= 18.
ward(X) :- living(X), age(X,N), N < 18, not cared_for(X).
heir(X,Y) :- parent(Y,X), living(X), not living(Y), M <= N : parent(Y,Z), age(Z,M); age(X,N).
