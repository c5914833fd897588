{ take(I) } :- item(I,W,V).
:- #sum { W,I : take(I), item(I,W,V) } > capacity.
:- take(I), needs(I,J), not take(J).
:- take(I), take(J), clash(I,J), I != J.
full :- #count { I : take(I) } >= 3.
:~ take(I), item(I,W,V). [-V@2,I]
:~ take(I), item(I,W,V). [W@1,I]
