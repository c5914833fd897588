left(M) :- ranks(M,W,R).
right(W) :- rates(W,M,R).
{ match(M,W) } :- ranks(M,W,R), rates(W,M,S).
:- match(M,W), match(M,V), W != V.
:- match(M,W), match(N,W), M != N.
content(M,W) :- ranks(M,W,R), match(M,V), ranks(M,V,S), S <= R.
content(M,W) :- rates(W,M,R), match(N,W), rates(W,N,S), S <= R.
:- ranks(M,W,R), rates(W,M,S), not content(M,W).
single(M) :- left(M), not match(M,_).
single(W) :- right(W), not match(_,W).
