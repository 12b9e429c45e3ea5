# Curves with bands, in panels. A figure's own script sets the words and ranges, and then loads this one.
# Data: panel, curve, x, y, low, high.
load "page.style.gp"

y_in_powers = y_log && y_high >= 200 * y_low
margin_left = (y_in_powers ? 0.62 : 0.72) * em + (y_label_lines - 1) * line_height
margin_right = (x_log ? 0.16 : 0.22) * em
margin_top = 0.08 * em + panel_lines * line_height
gap_x = 0.29 * em
# Names in place of the numbers of the x axis stand upright.
if (!exists("x_name_count")) { x_name_count = 0 }
names_height = x_name_count > 0 ? x_name_width * character - 0.08 : 0
gap_y = 0.3 * em + names_height + panel_lines * line_height
panel_height = least(panel_count == 1 ? 3.2 : columns == 2 ? 2.0 : 1.6, (columns == 1 ? 0.68 : 1.05) * panel_width(0))
panel_height = most(panel_height, (y_label_width * character - 0.7 * em) / panel_rows(0))
dotted = look eq "marks" || look eq "paths"
if (!dotted) { reference = 0 }

# The legend stands under the panels, so it never covers data.
entry_width = 0.56 * em + curve_width * character
per_line = int((width - 0.05) / entry_width)
per_line = most(least(per_line, curve_count), 1)
legend_lines = most((curve_count + per_line - 1) / per_line, 1)
per_line = (curve_count + legend_lines - 1) / legend_lines
entry_height = 0.02 * em + curve_lines * line_height
x_label_height = 0.14 * em + (x_label_lines - 1) * line_height
ticks_height = 0.32 * em + names_height
frame_height = margin_top + (panel_rows(0) - 1) * gap_y + ticks_height + x_label_height + legend_lines * entry_height + 0.05
eval fit_height
legend_top = 0.05 + notes_height + legend_lines * entry_height
x_label_top = legend_top + x_label_height

x_format = x_log ? power_format : number_format
y_format = y_in_powers ? power_format : number_format
if (x_log) { set logscale x; eval power_ticks("x", x_low, x_high, panel_width(0) / (0.28 * em)) }
if (x_log && x_high / x_low < 10) { set xtics (); x_format = number_format; eval ticks_between("xtics", x_low, x_high) }
if (!x_log) { set xtics linear_step(x_low, x_high, panel_width(0) / (0.5 * em)) }
if (y_log) { set logscale y; eval power_ticks("y", y_low, y_high, panel_height / (0.17 * em)) }
if (y_log && !y_in_powers && panel_height > 0.38 * em * log10(y_high / y_low)) { set ytics (); eval ticks_between("ytics", y_low, y_high) }
if (!y_log) { set ytics linear_step(y_low, y_high, panel_height / (0.17 * em)) }
set xrange [x_low:x_high]
set yrange [y_low:y_high]
set clip two
if (look eq "marks") { set xrange [-0.6:ceil(x_high - 0.5) + 0.6]; set xtics ceil((x_high + 1) * columns / 30.0) }
if (x_name_count > 0) { set xrange [-0.6:x_name_count - 0.4]; set xtics 1; x_format = "" }
set format x x_format
set xtics offset 0, 0.2
set grid xtics ytics linetype 1 linewidth 0.5 linecolor "#E4E4E4"

# The rows of one curve in one panel are a block. NaN leaves a gap.
blocks = "for [b = first_block[p]:first_block[p + 1] - 1] data skip 1 every ::first_row[b]::first_row[b + 1] - 1 "
bands = blocks . "using 3:5:6 with filledcurves fillcolor rgb tint(style[b]) fillstyle transparent solid 0.2 noborder"
# The lines of reference slopes come last, and are thin and black.
is_slope(s) = s >= first_slope
ink(s) = is_slope(s) ? "#000000" : tint(s)
pattern(s) = is_slope(s) ? dash(s - first_slope + 1) : dash(s)
weight(s) = is_slope(s) ? 0.6 : 1.6
lines = blocks . "using 3:4 with " . (look eq "shares" ? "steps" : "lines") \
  . " linewidth weight(style[b]) linecolor rgb ink(style[b]) dashtype pattern(style[b])"
points = blocks . "using 3:(is_slope(style[b]) ? NaN : $4) with points pointtype point_type(style[b]) pointsize 0.45 linecolor rgb tint(style[b])"
drawn = (look eq "lines" || look eq "points" ? bands . ", " : "") . lines . (look eq "points" ? ", " . points : "")

# The reference is drawn as rings. It takes no colour, so that the others keep those of the other figures.
hue(s) = reference > 0 && s > reference ? s - 1 : s
own(x) = style[b] != reference ? x : NaN
ring = "pointtype 6 pointsize 1 linewidth 1.2 linecolor rgb 'black'"
dot = "pointtype point_type(hue(style[b])) pointsize 0.45 linecolor rgb tint(hue(style[b]))"
rings = blocks . "using (style[b] == reference ? $3 : NaN):4 with points " . ring
if (look eq "marks") {
  drawn = blocks . "using (own($3)):5:(0):($6 - $5) with vectors nohead linewidth 1.2 linecolor rgb tint(hue(style[b])), " \
    . blocks . "using (own($3)):4 with points " . dot . ", " . rings
}
if (look eq "paths") {
  drawn = blocks . "using (own($3)):4 with lines linewidth 1 linecolor rgb tint(hue(style[b])), " \
    . blocks . "using (own($0 == first_row[b + 1] - first_row[b] - 1 ? $3 : NaN)):4 with points " . dot . ", " . rings
}

do for [f = first_kind:last_kind] {
  eval open_picture(f)
  set multiplot
  eval place_notes
  do for [s = 1:curve_count] {
    x = (width - per_line * entry_width) / 2 + (s - 1) % per_line * entry_width + 0.08 * em
    y = legend_top - (s - 1) / per_line * entry_height - line_height / 2
    if (!dotted) {
      set arrow s nohead from screen across(x), up(y) to screen across(x + 0.36 * em), up(y) \
        linewidth weight(s) linecolor rgb ink(s) dashtype pattern(s)
    }
    if (dotted || look eq "points" && !is_slope(s)) {
      eval "set label 500 + s at screen across(x + (dotted ? 0.28 : 0.18) * em), up(y) point " \
        . (s == reference ? ring : "pointtype point_type(hue(s)) pointsize 0.55 linecolor rgb tint(hue(s))")
    }
    set label 10 + s curve[s] noenhanced at screen across(x + 0.41 * em), up(y)
  }
  set label 2 x_label noenhanced center at screen across((width + margin_left - margin_right) / 2), up(x_label_top)
  set label 3 y_label noenhanced center rotate by 90 \
    at screen across(0.1 * em), up(upright_at((height - margin_top + x_label_top + ticks_height) / 2, y_label_width))
  do for [p = 1:panel_count] {
    eval place_panel
    set format y ((p - 1) % columns == 0 ? y_format : "")
    # Labels, not tics, since gnuplot would read a tic's text as a format.
    do for [t = 1:x_name_count] { set label 1000 + t x_name[t] noenhanced right rotate by 90 \
      at first t - 1, screen up(panel_top(p) - panel_height - 0.08) }
    # The invisible line keeps the frame of a panel that has nothing to show.
    eval "plot y_low linecolor rgb '#FF000000'" \
      . (first_block[p] == first_block[p + 1] ? "" : ", " . drawn)
    unset arrow
    unset label
  }
  unset multiplot
  unset output
}
