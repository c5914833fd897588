composite(I*J) :- I = 2..b, J = 2..b/I.
prime(I) :- I = a..b, I > 1, not composite(I).
twin(P,P+2) :- prime(P), prime(P+2).
leap(Y) :- year(Y), Y \ 4 = 0, Y \ 100 != 0.
leap(Y) :- year(Y), Y \ 400 = 0.
perfect(N) :- N = a..b, N > 0, N = #sum { D : D = 1..N-1, N \ D = 0 }.
