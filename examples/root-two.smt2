; The square root of 2 is irrational. Plain Z3 never returns on this.
(declare-const n Int)
(declare-const m Int)
(assert (= (* n n) (* 2 m m)))
(assert (not (= m 0)))
(check-sat)
