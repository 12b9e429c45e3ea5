# Horizontal bars. A figure's own script sets the words, and then loads this one. Data: bar, value.
load "page.style.gp"

height = 0.7 + 0.26 * bar_count
set lmargin at screen across(0.25 + bar_width * character)
set yrange [bar_count + 0.6:0.4]
stats [*:*][*:*] data skip 1 using 2 nooutput
set xrange [0:1.15 * STATS_max]
unset ytics
set border 3
set xlabel value_label noenhanced
do for [b = 1:bar_count] { set label b bar[b] noenhanced right at graph -0.01, first b }

do for [f = first_kind:last_kind] {
  eval open_picture(f)
  plot data skip 1 using ($2 / 2):1:($2 / 2):(0.35) with boxxyerror fillstyle solid noborder linecolor rgb tint(1), \
    data skip 1 using 2:1:(sprintf(in_tex ? "~%.0f percent" : " %.0f%%", 100 * $2 / STATS_sum)) with labels left noenhanced
  unset output
}
