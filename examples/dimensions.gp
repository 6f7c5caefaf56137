# The persistence time of the East model in one, two and three dimensions, beside the proved law.
# docs/beyond.md has the commands of the four runs.
#
#   gnuplot examples/dimensions.gp
array folder = ["tau", "square", "cube", "colder"]
array name = ["{/:Italic d} = 1", "{/:Italic d} = 2", "{/:Italic d} = 3", \
              "{/:Italic d} = 1, by doubling"]
summary(i) = sprintf("runs/%s/summary.csv", folder[i])
proved = 0.5 / log(2)

set terminal pngcairo size 1200,540 font "sans,14"
set output "dimensions.png"
set datafile separator comma
set style line 1 linecolor "#0072B2" linewidth 2 pointtype 7
set style line 2 linecolor "#D55E00" linewidth 2 pointtype 5
set style line 3 linecolor "#009E73" linewidth 2 pointtype 13 pointsize 1.3
set style line 4 linecolor "#0072B2" linewidth 2 pointtype 6 pointsize 1.3
set multiplot layout 1,2
set xlabel "1/{/:Italic T}"

set logscale y
set format y "10^{%T}"
set xrange [1:8]
set yrange [1:1e16]
set ylabel "persistence time τ_P"
set key top left Left reverse
plot for [i = 1:3] summary(i) using (1 / column("T")):"tau_P":"tau_P_err" \
       with yerrorlines linestyle i title name[i]

unset logscale y
set logscale x
set format y "%.1f"
set xrange [1.8:30]
set xtics (2, 3, 5, 10, 20, 30)
set yrange [0.5:3]
set ylabel "{/:Italic d} {/:Italic T}^2 ln τ_P"
set key top right Right noreverse
scale = "column('dimension') * column('T')**2"
plot for [i = 1:4] summary(i) using (1 / column("T")):(@scale * log(column("tau_P"))) \
       with points linestyle i title name[i], \
     proved linecolor "black" dashtype 3 linewidth 1.5 title "the proved limit, 0.721"
unset multiplot
