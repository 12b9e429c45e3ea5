# Heat maps with an outlined region, in panels. A figure's own script sets the words, and then loads this one.
# Data: panel, column, row, value, missing_runs, and whether the outline runs left, right, below and above.
load "page.style.gp"

margin_left = 0.12 * em + (y_label_width > 0 ? 0.1 * em + y_label_lines * line_height : 0) + y_tick_width * character
margin_right = 0.24 + 0.56 * em + value_label_lines * line_height
margin_top = 0.08 * em + panel_lines * line_height
gap_x = 0.1
tile_width = panel_width(0) / x_tick_count
upright = tile_width < (0.8 * x_tick_width + 1) * character
ticks_height = upright ? 0.1 + x_tick_width * character : 0.22 * em + (x_tick_lines - 1) * line_height
gap_y = 0.08 + ticks_height + panel_lines * line_height
panel_height = (0.24 * em + (y_tick_lines - 1) * line_height) * y_tick_count
tallest = (columns == 1 ? 4.0 : 2.2) * y_tick_lines
panel_height = panel_height < 1.2 ? 1.2 : panel_height > tallest ? tallest : panel_height
label_needs = (most(y_label_width, value_label_width) * character - 0.2) / panel_rows(0)
panel_height = panel_height < label_needs ? label_needs : panel_height
x_label_height = 0.14 * em + (x_label_lines - 1) * line_height
frame_height = margin_top + (panel_rows(0) - 1) * gap_y + 0.1 * em + ticks_height + x_label_height
eval fit_height
x_label_top = notes_height + x_label_height
bottom = 0.1 * em + ticks_height + x_label_top
tile_height = panel_height / y_tick_count

if (!exists("value_log")) { value_log = 1 }
if (value_log) { set logscale cb }
set cbrange [value_low:value_high]
set format cb number_format
if (value_log && value_high >= 200 * value_low) { set format cb power_format; eval power_ticks("cb", value_low, value_high, (height - margin_top - bottom) / (0.2 * em)) }
if (value_log && value_high < 200 * value_low) { set cbtics (); eval ticks_between("cbtics", value_low, value_high) }
set xrange [0.5:x_tick_count + 0.5]
set yrange [0.5:y_tick_count + 0.5]
unset xtics
unset ytics

tiles = "data skip 1 every ::first_row[p]::first_row[p + 1] - 1"
tile(n) = strlen(strcol(4)) > 0 ? $4 : NaN
on_scale(v) = value_log ? v > 0 : v == v
dark(v) = value_log ? log(v) - log(value_low) > 0.45 * (log(value_high) - log(value_low)) : v - value_low > 0.45 * (value_high - value_low)
short(v) = v == 0 || abs(v) >= (tile_width > 0.4 * em ? 0.001 : 0.01) && abs(v) < 1000 ? sprintf(abs(v) < 10 ? "%.2g" : "%.0f", v) : gprintf("%.0te%T", v)
numbered = tile_width > 0.28 * em && tile_height > 0.14 * em
where(holds, at) = holds ? at : NaN
x_every = upright ? ceil(x_tick_lines * line_height / tile_width) : 1
y_every = ceil(y_tick_lines * line_height / tile_height)
# gnuplot puts a text's first line at its place, so one of several lines is moved by this much to be centred.
to_centre(text) = strstrt(text, "\n") > 0 ? line_height / 2 + to_centre(text[strstrt(text, "\n") + 1:]) : 0

do for [f = first_kind:last_kind] {
  eval open_picture(f)
  set multiplot
  eval place_notes
  set label 2 x_label noenhanced center at screen across((width + margin_left - margin_right) / 2), up(x_label_top)
  set label 3 y_label noenhanced center rotate by 90 at screen across(0.1 * em), up(upright_at((height - margin_top + bottom) / 2, y_label_width))
  set label 4 value_label noenhanced center rotate by 90 at screen across(width - (value_label_lines - 0.3) * line_height), up(upright_at((height - margin_top + bottom) / 2, value_label_width))
  do for [p = 1:panel_count] {
    eval place_panel
    # Labels, not tics, since gnuplot would read a tic's text as a format.
    do for [t = 1:x_tick_count:x_every] {
      if (upright) { set label 1000 + t x_tick[t] noenhanced right rotate by 90 \
        at screen across(panel_left(p) + (t - 0.5) * tile_width - to_centre(x_tick[t])), up(panel_top(p) - panel_height - 0.04) }
      if (!upright) { set label 1000 + t x_tick[t] noenhanced center at first t, screen up(panel_top(p) - panel_height - 0.11 * em) }
    }
    if ((p - 1) % columns == 0) {
      do for [t = 1:y_tick_count:y_every] { set label 2000 + t y_tick[t] noenhanced right \
        at screen across(margin_left - 0.05), up(panel_top(p) - panel_height + (t - 0.5) * tile_height + to_centre(y_tick[t])) }
    }
    set colorbox vertical user origin screen across(width - margin_right + 0.1), up(bottom) \
      size screen across(0.12), up(height - margin_top - bottom)
    if (p > 1) { unset colorbox }
    plot 0 linecolor palette fraction 0, \
      @tiles using (where(on_scale(tile(0)), $2)):3:(0.5):(0.5):(tile(0)) with boxxyerror fillstyle solid noborder linecolor palette, \
      @tiles using 2:(where(numbered && on_scale(tile(0)), $3)):(on_scale(tile(0)) ? short($4) : ""):(on_scale(tile(0)) && dark($4) ? 0xFFFFFF : 0) \
        with labels noenhanced textcolor rgb variable font sprintf(",%g", 0.8 * font_points * (f == 1 ? 1.39 : 1)), \
      @tiles using 2:(where(value_log && tile(0) <= 0, $3)) with points pointtype 6 pointsize 0.7 linecolor "#444444", \
      @tiles using 2:(where($5 > 0, $3)) with points pointtype 2 pointsize 0.7 linecolor "#888888", \
      for [side = 0:3] @tiles using (where(column(6 + side) == 1, $2 + (side == 1 ? 0.5 : -0.5))):($3 + (side == 3 ? 0.5 : -0.5)):(side >= 2):(side < 2) \
        with vectors nohead linewidth 2 linecolor "#FF4B00"
    unset label
  }
  unset multiplot
  unset output
}
