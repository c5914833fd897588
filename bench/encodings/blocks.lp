location(table).
location(B) :- block(B).
step(1..horizon).
on(B,L,0) :- init(B,L).
{ move(B,L,T) : block(B), location(L), B != L } 1 :- step(T).
covered(L,T) :- on(B,L,T), block(L).
:- move(B,L,T), covered(B,T-1).
:- move(B,L,T), covered(L,T-1).
:- move(B,L,T), on(B,L,T-1).
moved(B,T) :- move(B,L,T).
on(B,L,T) :- move(B,L,T).
on(B,L,T) :- on(B,L,T-1), step(T), not moved(B,T).
:- goal(B,L), not on(B,L,horizon).
