{ queen(1..n,1..n) }.
:- I = 1..n, not 1 { queen(I,J) : J = 1..n } 1.
:- queen(I1,J), queen(I2,J), I1 < I2.
:- queen(I1,J1), queen(I2,J2), I1 < I2, I1 - J1 = I2 - J2.
:- queen(I1,J1), queen(I2,J2), I1 < I2, I1 + J1 = I2 + J2.
:- blocked(I,J), queen(I,J).
