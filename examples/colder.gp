# The relaxation time from replay beside that from the exact engines, and both over the asymptotic
# form that was fitted to the exact points alone. docs/beyond.md has the commands of the two runs.
#
#   gnuplot examples/colder.gp
exact = "runs/tau"
replayed = "runs/colder"

set datafile separator comma
stats exact."/fit.csv" using (a = column("a_asymptotic"), b = column("b_asymptotic")) nooutput
stats replayed."/fit.csv" using (a2 = column("a_asymptotic"), b2 = column("b_asymptotic")) nooutput
leading(x) = (x**2 / 2 + x * log(x)) / log(2)
form(x) = exp(leading(x) + a + b * x)
refit(x) = exp(leading(x) + a2 + b2 * x)
beta = "(1 / column('T'))"

set terminal pngcairo size 900,820 font "sans,14"
set output "colder.png"
set style line 1 linecolor "#0072B2" linewidth 2 pointtype 7 pointsize 1.1
set style line 2 linecolor "#D55E00" linewidth 2 pointtype 4 pointsize 1.7
set style line 3 linecolor "black" linewidth 1.5 dashtype 2
set style line 4 linecolor "#D55E00" linewidth 1.5
set multiplot
set lmargin at screen 0.13
set rmargin at screen 0.97
set xrange [1:9.6]
set logscale y

set tmargin at screen 0.97
set bmargin at screen 0.42
set format x ""
set format y "10^{%T}"
set ytics 1e10
set mytics 1
set yrange [1:1e41]
set ylabel "relaxation time τ"
set key top left Left reverse
plot exact."/summary.csv" using @beta:"tau":"tau_err" with yerrorbars linestyle 1 title "exact engines", \
     replayed."/summary.csv" using @beta:"tau":"tau_err" with yerrorbars linestyle 2 title "replay (approximate)", \
     [3:9.3] form(x) linestyle 3 title "asymptotic form, fitted to the exact points at ε ≤ 0.05", \
     [3:9.3] refit(x) linestyle 4 title "the same form, fitted to replay"

set tmargin at screen 0.39
set bmargin at screen 0.09
set format x "%g"
set format y "%g"
set ytics (0.3, 0.5, 0.7, 1, 1.4)
set yrange [0.25:1.6]
set xlabel "1/{/:Italic T}"
set ylabel "τ over the dashed form"
unset key
plot exact."/summary.csv" using @beta:(column("tau") / form(@beta)):(column("tau_err") / form(@beta)) with yerrorbars linestyle 1, \
     replayed."/summary.csv" using @beta:(column("tau") / form(@beta)):(column("tau_err") / form(@beta)) with yerrorbars linestyle 2, \
     [3:9.3] 1 linestyle 3, \
     [3:9.3] refit(x) / form(x) linestyle 4
unset multiplot
