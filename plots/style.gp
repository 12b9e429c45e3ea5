# The look that all figures share. Lengths are in inches. nashlag keeps your edits to this file.
width = 7.0
font_name = "DejaVu Sans"
font_points = 8
line_height = 0.145
character = 0.066

# Okabe and Ito's colours, which stay apart under colour blindness. Dashes keep them apart in grey.
array colour[8] = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#888888"]
set dashtype 1 solid
set dashtype 2 (12, 5)
set dashtype 3 (5, 4)
set dashtype 4 (16, 4, 4, 4)
set dashtype 5 (2, 2)
set dashtype 6 (26, 5)
set dashtype 7 (12, 4, 1, 4, 1, 4)
set dashtype 8 (5, 4, 5, 12)
tint(s) = colour[(s - 1) % 8 + 1]
dash(s) = (s - 1 + (s - 1) / 8) % 8 + 1

set datafile separator ","
data = name . ".csv"
set samples 2
unset key
set border linewidth 0.8 linecolor "#444444"
set tics nomirror out scale 0.5, 0.25 textcolor "black"

# For a logarithmic axis too short for powers of ten alone.
ticks_between(axis, low, high) = sprintf("do for [e = %d:%d] { do for [m in '%s'] { set %s add (m * 10.0**e) } }", \
  floor(log10(low)), floor(log10(high)), high / low < 8 ? "1 1.5 2 3 5 7" : "1 2 5", axis)

# A script sets `height`, then evaluates open_picture(1), (2) and (3) in turn.
array kind[3] = ["svg", "pdf", "png"]
terminal_for(f) = f == 1 \
  ? sprintf("svg size %d,%d dynamic font '%s,%g' background 'white'", 100 * width, 100 * height, font_name, font_points * 1.39) \
  : f == 2 ? sprintf("pdfcairo size %gin,%gin font '%s,%g' fontscale 0.75 linewidth 1.4", width, height, font_name, font_points) \
  : sprintf("pngcairo size %d,%d font '%s,%g' fontscale 2.08 linewidth 2 dashlength 2 pointscale 2", 200 * width, 200 * height, font_name, font_points)
# A format that this gnuplot lacks is drawn to nowhere.
has_terminal(f) = strstrt(" " . GPVAL_TERMINALS . " ", " " . word(terminal_for(f), 1) . " ") > 0
open_picture(f) = has_terminal(f) ? sprintf("set terminal %s; set output name . '.%s'", terminal_for(f), kind[f]) \
  : "set terminal svg; set output '/dev/null'"
across(inches) = inches / width
up(inches) = inches / height

# Panels lie in a grid between the margins, which a script sets along with panel_height, gap_x and gap_y.
panel_rows(n) = (panel_count + columns - 1) / columns
panel_width(n) = (width - margin_left - margin_right - (columns - 1) * gap_x) / columns
panel_left(p) = margin_left + (p - 1) % columns * (panel_width(0) + gap_x)
panel_top(p) = height - margin_top - (p - 1) / columns * (panel_height + gap_y)
place_panel = "set lmargin at screen across(panel_left(p)); set rmargin at screen across(panel_left(p) + panel_width(0)); " \
  . "set tmargin at screen up(panel_top(p)); set bmargin at screen up(panel_top(p) - panel_height); " \
  . "set label 1 panel[p] noenhanced center at screen across(panel_left(p) + panel_width(0) / 2), " \
  . "up(panel_top(p) + (panel_lines - 0.3) * line_height)"

notes_height = note_count * note_lines * line_height
place_notes = "do for [n = 1:note_count] { set label 100 + n note[n] noenhanced textcolor '#555555' " \
  . "at screen across(0.1), up(notes_height - ((n - 1) * note_lines + 0.3) * line_height) }"
