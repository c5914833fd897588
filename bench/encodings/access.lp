member(U,G) :- assigned(U,G).
member(U,H) :- member(U,G), subgroup(G,H).
covers(R,R) :- rule(G,E,on(A,R)).
covers(R,S) :- covers(R,Q), inside(S,Q).
granted(U,A,S) :- member(U,G), rule(G,allow,on(A,R)), covers(R,S).
granted(U,read,S) :- granted(U,write,S).
-may(U,A,S) :- member(U,G), rule(G,deny,on(A,R)), covers(R,S), not member(U,admin).
may(U,A,S) :- granted(U,A,S), not -may(U,A,S), not secret(S).
may(U,A,S) :- granted(U,A,S), not -may(U,A,S), clearance(U,L), L > 2.
