#include "experiments/read/series/time_order.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "experiments/read/series/cell_kind.h"

namespace nashlag {
namespace {

using Places = std::vector<std::size_t>;

/// The position among `places` of the first row that is earlier than the one before it, and not for a reason
/// that clocks have. Their number if there is none.
std::size_t first_step_back(const RowTimes& times, const Places& places) {
  const auto time_at = [&](std::size_t p) { return times.seconds[places[p]]; };
  const auto step_to = [&](std::size_t p) {
    return p > 0 && p < places.size() ? time_at(p) - time_at(p - 1) : 0;
  };
  std::set<double> seen;
  for (std::size_t p = 0; p < places.size(); ++p) {
    const bool is_repeat = !seen.insert(time_at(p)).second;
    if (step_to(p) >= 0) continue;
    const auto is_usual_but_for = [&](double shift) {
      const double step = step_to(p) + shift;
      return step > 0 && step < kDay / 2 && (step == step_to(p - 1) || step == step_to(p + 1));
    };
    // Without dates, each day starts anew. With them, summer time ends by repeating an hour.
    if (is_repeat && (times.are_absolute ? is_usual_but_for(kHour) : step_to(p - 1) >= 0 || step_to(p + 1) > 0))
      continue;
    // A day may also go on after midnight under its own date.
    if (!is_usual_but_for(kDay) || (is_repeat && times.are_absolute)) return p;
  }
  return places.size();
}

bool is_in_order(const RowTimes& times, const Places& places) {
  return first_step_back(times, places) == places.size();
}

/// Of those rows. None if their times do not tell.
std::optional<Places> order_of(const RowTimes& times, Places places) {
  if (is_in_order(times, places)) return places;
  const auto time_of = [&](std::size_t place) { return times.seconds[place]; };
  std::ranges::reverse(places);
  std::set<double> moments;
  for (const std::size_t place : places) moments.insert(time_of(place));
  const std::size_t distinct = moments.size();
  // Rows that only share a date might run either way within it, unlike those of the hour that a year repeats.
  if (is_in_order(times, places) && 3 * distinct > 2 * places.size()) return places;
  if (!times.are_absolute || distinct < places.size()) return std::nullopt;
  std::ranges::sort(places, {}, time_of);
  return places;
}

/// Times that cannot be read still show which rows share one. Each stands for the first row that has it.
std::optional<RowTimes> times_as_labels(const Layout& layout, const RowList& rows) {
  std::vector<std::size_t> columns;
  for (std::size_t c = 0; !rows.empty() && c < rows[0]->cells.size(); ++c) {
    const CellKind kind = kind_of(rows[0]->cells[c]);
    if (kind == CellKind::kStamp || (kind == CellKind::kNumber && c == 0 && layout.column != 0))
      columns.push_back(c);
  }
  if (columns.empty()) return std::nullopt;
  std::map<std::vector<std::string>, double> first_with;
  RowTimes times{{}, false};
  for (const SheetRow* row : rows) {
    std::vector<std::string> label(columns.size());
    std::ranges::transform(columns, label.begin(), [&](std::size_t c) { return row->cell(c); });
    times.seconds.push_back(first_with.try_emplace(std::move(label), times.seconds.size()).first->second);
  }
  return times;
}

/// Two rows for the same time that a column tells apart, as it does those of two zones.
struct Mixture {
  std::size_t first, second, column;
};

/// Such a column has words, or else a number that each series keeps.
std::optional<Mixture> mixture_in(const Layout& layout, const RowList& rows, const RowTimes& times) {
  std::map<double, std::size_t> first_at;
  std::vector<std::pair<std::size_t, std::size_t>> repeats;
  for (std::size_t r = 0; r < times.seconds.size(); ++r) {
    if (const auto [at, is_new] = first_at.try_emplace(times.seconds[r], r); !is_new)
      repeats.emplace_back(at->second, r);
  }
  if (4 * repeats.size() < times.seconds.size()) return std::nullopt;
  const auto [first, second] = repeats[0];
  for (const CellKind kind : {CellKind::kText, CellKind::kStamp, CellKind::kNumber}) {
    for (std::size_t c = 0; c < rows[first]->cells.size(); ++c) {
      const std::string& own = rows[first]->cells[c];
      if (c == layout.column || kind_of(own) != kind || own == rows[second]->cell(c)) continue;
      const auto is_kept = [&](const auto& at) { return rows[at.second]->cell(c) == own; };
      if (kind == CellKind::kText ||
          (times.are_absolute && first_at.size() > 1 && std::ranges::all_of(first_at, is_kept)))
        return Mixture{first, second, c};
    }
  }
  return std::nullopt;
}

/// Each series of a mixture is put in order within its own rows.
std::optional<Places> order_within(const RowList& rows, const RowTimes& times,
                                   const std::optional<Mixture>& mixture) {
  std::map<std::string, Places> by_series;
  for (std::size_t r = 0; r < times.seconds.size(); ++r)
    by_series[mixture ? rows[r]->cell(mixture->column) : ""].push_back(r);
  Places all(times.seconds.size());
  for (const auto& [name, places] : by_series) {
    const std::optional<Places> order = order_of(times, places);
    if (!order) return std::nullopt;
    for (std::size_t p = 0; p < places.size(); ++p) all[places[p]] = (*order)[p];
  }
  return all;
}

/// Unless the disorder lies wholly after the rows that are needed.
void refuse_disorder(const RowList& rows, const RowTimes& times, std::size_t needed) {
  Places places(times.seconds.size());
  std::iota(places.begin(), places.end(), 0);
  const std::size_t back = std::min(first_step_back(times, places), places.size() - 1);
  if (back >= needed && std::ranges::min(std::span(times.seconds).subspan(back)) > times.seconds[needed - 1])
    return;
  rows[back]->reject(fmt::format(
      R"({} is earlier than row {}, and the times do not tell the order of the rows; sort the file by time, choose one series with "where", or add "order": "file")",
      rows[back]->quoted(), rows[back - 1]->line));
}

}  // namespace

std::string doubt_about_mixing(const Layout& layout, const RowList& rows, std::span<const RowTimes> readings) {
  const std::optional<RowTimes> times = readings.empty() ? times_as_labels(layout, rows) : readings[0];
  const std::optional<Mixture> mixture = times ? mixture_in(layout, rows, *times) : std::nullopt;
  if (!mixture) return {};
  const auto [first, second, column] = *mixture;
  return fmt::format(
      R"(rows {} and {} are for the same time, so several series may be mixed. "where": {{"{}": "{}"}} keeps one, and "where": {{}} all)",
      rows[first]->line, rows[second]->line,
      layout.header ? layout.header_row()->cell(column) : std::to_string(column + 1),
      rows[first]->cell(column));
}

void put_in_time_order(const Layout& layout, RowList& rows, std::span<const RowTimes> readings,
                       std::size_t needed) {
  if (readings.empty()) return;
  const std::optional<Mixture> mixture = mixture_in(layout, rows, readings[0]);
  std::set<std::optional<Places>> orders;
  for (const RowTimes& times : readings) orders.insert(order_within(rows, times, mixture));
  // A reading of the dates is the right one if it has the rows run one way throughout.
  const auto runs_forward = [](const auto& order) { return order && std::ranges::is_sorted(*order); };
  const auto runs_back = [](const auto& order) {
    return order && std::ranges::is_sorted(*order, std::greater<>());
  };
  if (std::ranges::any_of(orders, runs_forward)) return;
  const auto chosen = orders.size() == 1 ? orders.begin() : std::ranges::find_if(orders, runs_back);
  if (chosen == orders.end() || !*chosen) return refuse_disorder(rows, readings[0], needed);
  const RowList written = rows;
  std::ranges::transform(**chosen, rows.begin(), [&](std::size_t place) { return written[place]; });
}

}  // namespace nashlag
