# Flows on a road map, in panels. A figure's own script sets the words and ranges, and then loads this one.
# Data: panel, x and y of a link's two ends, flow, surplus. The map's middle is at 0, and its longer side is 1.
load "page.style.gp"

margin_left = 0.1
margin_right = 1.05
margin_top = 0.08 + panel_lines * line_height
gap_x = 0.1
gap_y = 0.12 + panel_lines * line_height
shape = (map_height + 0.1) / (map_width + 0.1)
panel_height = panel_width(0) * (shape < 0.6 ? 0.6 : shape > 1.4 ? 1.4 : shape)
bottom = 0.36 + notes_height
height = margin_top + panel_rows(0) * (panel_height + gap_y) - gap_y + bottom

# Inches for a unit of the map, the same along both axes.
zoom = shape * panel_width(0) > panel_height ? panel_height / (map_height + 0.1) : panel_width(0) / (map_width + 0.1)
set xrange [-panel_width(0) / zoom / 2:panel_width(0) / zoom / 2]
set yrange [-panel_height / zoom / 2:panel_height / zoom / 2]
unset xtics
unset ytics
set palette defined (-1 "#08306B", 0 "#8C8C8C", 1 "#FFB000")
set cbrange [-surplus_high:surplus_high]
set format cb number_format

# gnuplot has one width for a plot, so the links are drawn in classes. Each moves to its right by half its width.
classes = 12
thickest = panel_width(0) * (links > 400 ? 1.2 : 2.4)
thickness(c) = 0.3 + thickest * c / classes
class(flow) = floor(classes * flow / flow_high + 0.5)
span(n) = sqrt(($4 - $2)**2 + ($5 - $3)**2) + 1e-12
aside(c) = (thickness(c) + 0.6) / 200 / zoom
roads = "data skip 1 every ::(p - 1) * links::p * links - 1"

do for [f = first_kind:last_kind] {
  eval open_picture(f)
  set multiplot
  eval place_notes
  set arrow 1 nohead from screen across(0.2), up(bottom - 0.18) to screen across(0.55), up(bottom - 0.18) \
    linewidth thickness(classes) linecolor "#8C8C8C"
  set label 2 sprintf(flow_high >= 100 && flow_high < 1e7 ? "a flow of %.0f" : "a flow of %.3g", flow_high) noenhanced at screen across(0.65), up(bottom - 0.18)
  set label 3 "flow above equilibrium" center rotate by 90 at screen across(width - 0.18), up((height - margin_top + bottom) / 2)
  do for [p = 1:panel_count] {
    eval place_panel
    set colorbox vertical user origin screen across(width - margin_right + 0.1), up(bottom) \
      size screen across(0.12), up(height - margin_top - bottom)
    if (p > 1) { unset colorbox }
    plot for [c = 0:classes] @roads \
      using (class($6) == c ? $2 + aside(c) * ($5 - $3) / span(0) : NaN):($3 - aside(c) * ($4 - $2) / span(0)):($4 - $2):($5 - $3):7 \
      with vectors nohead linewidth thickness(c) linecolor palette
    unset arrow
    unset label
  }
  unset multiplot
  unset output
}
