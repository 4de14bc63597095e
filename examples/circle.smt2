; The unit circle. quadloop finds a rotation of infinite order that keeps it.
(declare-const x Real)
(declare-const y Real)
(assert (= (+ (* x x) (* y y)) 1.0))
(check-sat)
