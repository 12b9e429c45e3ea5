# The size that a study asks for, and the drawing for LaTeX. It builds on style.gp, which holds the look.
load "style.gp"

if (exists("asked_width")) { width = asked_width }
if (exists("asked_font_points")) {
  line_height = line_height * asked_font_points / font_points
  character = character * asked_font_points / font_points
  font_points = asked_font_points
}
# Lengths around a text grow with the font.
em = font_points / 8.0
if (!exists("all_notes")) { all_notes = note_count }
note_count = all_notes
notes_height = note_count * note_lines * line_height
least(a, b) = a < b ? a : b
most(a, b) = a > b ? a : b

# A script sets frame_height, for all but its panels and notes, and the panel_height that it would like.
fit_height = "if (exists('asked_height')) { " \
  . "if (note_count > 0 && asked_height - frame_height - notes_height < 0.5 * em * panel_rows(0)) { " \
  . "note_count = 0; notes_height = 0; remark = 'its note is left out' }; " \
  . "panel_height = (asked_height - frame_height - notes_height) / panel_rows(0); " \
  . "if (panel_height < 0.3 * em) { panel_height = 0.3 * em; remark = 'it is drawn higher' } }; " \
  . "height = frame_height + notes_height + panel_rows(0) * panel_height; " \
  . "if (exists('remark') && !in_tex) { print 'the figure ' . name . ' has too little room at its height, so ' . remark }"
# Where an upright text of so many characters is centred, so that it stays on the page.
upright_at(middle, characters) = most(least(middle, height - characters * character / 2), characters * character / 2)

# Ticks that leave each label so many inches.
power_step(low, high, ticks) = most(ceil((log10(high) - log10(low)) / most(least(ticks, 7), 2)), 1)
# Ticks that lie several powers of ten apart are set one by one. gnuplot would take for ever over a vast step.
power_ticks(axis, low, high, ticks) = power_step(low, high, ticks) == 1 ? sprintf("set %stics 10; set m%stics default", axis, axis) \
  : sprintf("set %stics (); unset m%stics; do for [e = %d:%d] { if (e %% %d == 0) { set %stics add (10.0**e) } }", \
    axis, axis, floor(log10(low)), floor(log10(high)), power_step(low, high, ticks), axis)
round_up(x) = 10.0**floor(log10(x)) * (x / 10.0**floor(log10(x)) > 5 ? 10 : x / 10.0**floor(log10(x)) > 2 ? 5 : 2)
linear_step(low, high, ticks) = round_up((1.0 * high - low) / most(least(ticks, 9), 2.5))

# The figure is drawn as SVG, PDF and PNG. Its script is then loaded again, with its words in TeX.
if (!exists("in_tex")) { in_tex = 0 }
first_kind = in_tex ? 4 : 1
last_kind = in_tex ? 4 : 3
if (in_tex) {
  open_picture(f) = strstrt(GPVAL_TERMINALS, "cairolatex") == 0 ? "set terminal svg; set output '/dev/null'" \
    : sprintf("set terminal cairolatex pdf input colortext size %gin,%gin font ',%g' fontscale 0.75 linewidth 1.4; ", width, height, font_points) \
    . "set output name . '.art.tex'"
}
power_format = in_tex ? "$10^{%T}$" : "10^{%T}"
number_format = in_tex ? "$%h$" : "%g"

# Viridis, with light for small values. It keeps its order in grey.
set palette defined (0 "#FDE725", 1 "#7AD151", 2 "#22A884", 3 "#2A788E", 4 "#414487", 5 "#440154")
# Shapes keep points apart in grey.
array point_types[8] = [7, 5, 9, 13, 11, 15, 2, 1]
point_type(s) = point_types[(s - 1) % 8 + 1]
