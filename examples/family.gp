# The relaxation times of the East and Fredrickson-Andersen chains, side by side:
#
#   eastsim equilibrium --eps 0.5,0.3,0.2,0.1,0.05,0.03,0.02 --replicas 16 --out runs/east
#   eastsim equilibrium --eps 0.5,0.3,0.2,0.1,0.05,0.03,0.02 --replicas 16 --model fa --out runs/fa
#   gnuplot examples/family.gp
set terminal pngcairo size 900,600 font "sans,14"
set output "family.png"
set datafile separator comma
set logscale y
set format y "10^{%T}"
set xlabel "1/{/:Italic T}"
set ylabel "relaxation time"
set key top left
plot "runs/east/summary.csv" using (1 / column("T")):"tau":"tau_err" \
       with yerrorlines linewidth 2 pointtype 7 title "East, τ", \
     "runs/fa/summary.csv" using (1 / column("T")):"tau0":"tau0_err" \
       with yerrorlines linewidth 2 pointtype 5 title "Fredrickson–Andersen, τ_0", \
     "runs/fa/summary.csv" using (1 / column("T")):"tau":"tau_err" \
       with yerrorlines linewidth 2 pointtype 4 title "Fredrickson–Andersen, τ"
