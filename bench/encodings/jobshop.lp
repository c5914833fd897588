1 { start(J,T) : T = 0..deadline-D } 1 :- job(J,M,D).
end(J,T+D) :- start(J,T), job(J,M,D).
:- after(J,K), start(J,T), end(K,E), T < E.
runs(J,M,T..E-1) :- start(J,T), end(J,E), job(J,M,D).
:- runs(J,M,T), runs(K,M,T), J != K.
late(J) :- end(J,E), due(J,D), E > D.
:- #count { J : late(J) } > 1.
