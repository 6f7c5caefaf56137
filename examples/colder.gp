# The relaxation time from the exact engines and from doubling, with a fit in which the coefficient
# of 1/T^2 is free. docs/beyond.md has the commands of the two runs.
#
#   gnuplot examples/colder.gp
exact = "runs/exact/summary.csv"
doubled = "runs/colder/summary.csv"

set datafile separator comma
beta = "(1 / column('T'))"
log_tau = "log(column('tau'))"
error = "(column('tau_err') / column('tau'))"

# The form has the terms that the time to relax a length 1/eps suggests, and one that fades in the cold.
form(x) = c * x**2 + d * x * log(x) + b * x + a + g * log(x)
c = 0.7; d = 1; b = 1; a = 1; g = 1
set fit quiet nologfile errorvariables noerrorscaling limit 1e-12
fit form(x) doubled using @beta:(@log_tau):@error yerrors via a, b, c, d, g
print sprintf("c = %.4f +- %.4f, d = %.2f +- %.2f, chi2 = %.1f for %d degrees of freedom", \
              c, c_err, d, d_err, FIT_WSSR, FIT_NDF)

set terminal pngcairo size 900,860 font "sans,14"
set output "colder.png"
set style line 1 linecolor "#0072B2" linewidth 2 pointtype 7 pointsize 1.1
set style line 2 linecolor "#D55E00" linewidth 2 pointtype 4 pointsize 1.7
set style line 3 linecolor "#D55E00" linewidth 1.5
set style line 4 linecolor "black" linewidth 1.5 dashtype 2
set style line 5 linecolor "black" linewidth 1.5 dashtype 3
set multiplot
set lmargin at screen 0.13
set rmargin at screen 0.97
set xrange [0:28.5]

# The axis is linear in log10 tau, which keeps gnuplot's arithmetic far from overflow.
set tmargin at screen 0.97
set bmargin at screen 0.47
set format x ""
set format y "10^{%g}"
set yrange [-10:300]
set ylabel "relaxation time τ"
set key top left Left reverse
plot exact using @beta:(@log_tau / log(10)) linestyle 1 title "exact engines", \
     doubled using @beta:(@log_tau / log(10)) linestyle 2 title "doubling (approximate)", \
     [3:28] form(x) / log(10) linestyle 3 title sprintf("fit, led by (%.3f ± %.3f)/{/:Italic T}^2", c, c_err)

set tmargin at screen 0.44
set bmargin at screen 0.09
set format x "%g"
set format y "%.1f"
set yrange [0.5:3]
set ytics 0.5
set xlabel "1/{/:Italic T}"
set ylabel "{/:Italic T}^2 ln τ"
set key top right
plot exact using @beta:(@log_tau / @beta**2) linestyle 1 notitle, \
     doubled using @beta:(@log_tau / @beta**2) linestyle 2 notitle, \
     [3:28] form(x) / x**2 linestyle 3 notitle, \
     [0:28.5] 1 / log(2) linestyle 4 title "Sollich and Evans, 1.443", \
     [0:28.5] 0.5 / log(2) linestyle 5 title "the proved limit, 0.721"
unset multiplot
