"""Every way in which our flights depart from each paper's set-up. `ashwatch verify` prints them above its figures."""

PECORILLA = (
    "The thesis gives no date or node, so we fly eight of them.",
    "The detumbling scenes sample at 0.1 s, where the thesis has 0.5 s. The ideal rows use 0.5 s, our tuning uses "
    "0.1 s, and the noisy rows give both.",
    "Our torquers blind the magnetometer, so they pause for one sample in each cycle. With 0.5 s samples, they are off "
    "for half of the time.",
    "The spacecraft has no residual dipole while it detumbles, except with our tuning. That tuning has four times the "
    "gain, acts ten times as often, and retunes the rate estimator.",
    "Our form of the rate estimator keeps the field's direction in its state, and has other gains. The printed form is "
    "the one that detumbles.",
    "Albedo is off, so no light from the Earth reaches the Sun sensors, except in the rows that name it. The thesis's "
    "sensor model has none either, but a real orbit does.",
    "The EKF's covariances are retuned, except in the rows that say printed. The estimator `mekf` is ours.",
    "Each estimator starts from its first fix, where the thesis starts its EKF from zero or from the truth.",
    "Our `svd` takes the gyro's reading as it is, where the thesis adds a filter for its bias.",
    "The knowledge rows fly two orbits under our tracking law, with errors of 3 % in the actuators and the inertia. "
    "The thesis flies about 1,000 s under H-infinity or MPC.",
    "The control error rows start at the orbit's dawn, so they see no eclipse.",
    "The thesis's target lies on the ground track. Ours is fixed, and each flight waits for its next pass by day, "
    "which may be off to one side and some days later.",
    "The dumping gain is 0.001 /s, since the printed 50 would saturate. While the spacecraft points on noisy sensors, "
    "it dumps only when a relay closes, so that the magnetometer is seldom blind.",
    "Our software is told the wheels' friction only to within 20 %, and each torquer's dipole to within 2 %.",
    "The wheels are ideal in the rows on dumping and on the MPC's limits.",
    "We size the torque with the inertia in the thesis's table, 0.062 kg m². Its own result fits 0.05 kg m².",
    "We correct its misprinted equations, as docs/maths/papers.md lists them, and take the Sun and the Moon from ERFA.",
)
GROTTE = (
    "The wheel's inertia is 2.2984e-5 kg m², since the printed 2.2984e-4 diverges.",
    "The wheel's torque limits its acceleration, since the printed limit cannot track the slew.",
    "The 2 rpm of jitter is on the tachometer. The paper may have it on the wheel, which would make its errors larger.",
    "We take the RMS errors from 35 s on, where the paper takes them once each error has settled.",
    "We correct its misprinted equations, as docs/maths/papers.md lists them.",
)
WESTFALL = (
    "The body's spin inertia is 0.01356 kg m², and not the printed 4.9e-7.",
    "The steady torque is 3.45e-7 N m, and not the 1.4e-7 of the thesis's table. It was worked back from the holding "
    "error, so that row is no independent check.",
    "The orbit is equatorial, except in the rows that name the thesis's 51.6°. The dump depends on it, since the one "
    "torquer needs a field across the orbit's plane.",
    "The cyclic torque keeps the 9,400 s period that the thesis simulated, though the orbit's is 5,554 s.",
    "The relay opens at 0.5 mN m s, since the dump never gets down to the thesis's 10 rpm against the steady torque.",
    "The day of holding and the flights in three axes run the controller every 0.1 s, where the turns have 0.02 s.",
    "The flight in three axes is ours, and so are its other two moments of inertia. Its scene has no residual dipole, "
    "though the thesis assumes 0.01 A m², so further rows add that one, and SILVA's larger one. Nothing "
    "damps the swing about the track.",
)
MANDAL = (
    "The thesis gives only the inertia, so the mass and the size are ours. They do not enter these figures.",
    "The thesis calls the loop stable after 6 s, and names no band. We measure the time to 2 % and to 5 % of the first "
    "error, and our guards come from a separate model of the same loops.",
    "The derivative's filter starts at zero, which gives a first kick that shortens the settling.",
    "The thesis names an MPC that its text does not have, so that one is ours.",
)
