# The points of searches, in panels with axes of their own. A figure's own script sets the words and ranges, and then
# loads this one. Data: panel, x, y, the factor over the chosen point, and whether it is that point.
load "page.style.gp"

margin_left = 0.58 + y_label_lines * line_height
margin_right = 0.72 + value_label_lines * line_height
margin_top = 0.08 + panel_lines * line_height
gap_x = margin_left
bottom = 0.3 + x_label_lines * line_height
gap_y = bottom + margin_top
panel_height = panel_count == 1 ? 3.2 : columns == 2 ? 2.0 : 1.45
frame_height = margin_top + (panel_rows(0) - 1) * gap_y + bottom
eval fit_height

set logscale cb
set cbrange [1:100]
set cbtics ("1" 1, "1.5" 1.5, "3" 3, "10" 10, "30" 30, "100+" 100)
set grid xtics ytics linetype 1 linewidth 0.5 linecolor "#E4E4E4"
set xtics offset 0, 0.2
scale_for(axis, is_log, low, high, ticks) = is_log \
  ? sprintf("set logscale %s; %s; set format %s power_format", axis, power_ticks(axis, low, high, ticks), axis) \
  : sprintf("set %stics %e; set format %s number_format", axis, linear_step(low, high, ticks), axis)
tried = "data skip 1 every ::first_row[p]::first_row[p + 1] - 1"

do for [f = first_kind:last_kind] {
  eval open_picture(f)
  set multiplot
  set label 4 value_label noenhanced center rotate by 90 \
    at screen across(width - value_label_lines * line_height), up(upright_at(height - margin_top - panel_height / 2, value_label_width))
  do for [p = 1:panel_count] {
    eval place_panel
    unset logscale xy
    set xrange [x_low[p]:x_high[p]]
    set yrange [y_low[p]:y_high[p]]
    eval scale_for("x", x_log[p] > 0, x_low[p], x_high[p], panel_width(0) / 0.4)
    eval scale_for("y", y_log[p] > 0, y_low[p], y_high[p], panel_height / 0.25)
    set label 2 x_label[p] noenhanced center at screen across(panel_left(p) + panel_width(0) / 2), up(panel_top(p) - panel_height - 0.32)
    set label 3 y_label[p] noenhanced center rotate by 90 at screen across(panel_left(p) - margin_left + 0.17), up(panel_top(p) - panel_height / 2)
    set colorbox vertical user origin screen across(width - margin_right + 0.1), up(height - margin_top - panel_height) \
      size screen across(0.12), up(panel_height)
    if (p > 1) { unset colorbox }
    plot y_low[p] linecolor rgb '#FF000000', \
      @tried using 2:($4 == $4 ? NaN : $3) with points pointtype 2 pointsize 0.5 linecolor "#888888", \
      @tried using 2:($4 == $4 ? $3 : NaN):($4 == $4 ? least($4, 100) : 1) with points pointtype 7 pointsize 0.55 linecolor palette, \
      @tried using 2:($5 == 1 ? $3 : NaN) with points pointtype 6 pointsize 1.1 linewidth 1.2 linecolor "black"
    unset label
  }
  unset multiplot
  unset output
}
