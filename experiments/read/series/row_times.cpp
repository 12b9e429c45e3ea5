#include "experiments/read/series/row_times.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <ctime>
#include <map>

#include "experiments/read/series/cell_kind.h"
#include "experiments/read/series/written_number.h"

namespace nashlag {
namespace {

constexpr std::array kDateFormats = {"%Y-%m-%d",  "%Y/%m/%d", "%Y.%m.%d", "%d.%m.%Y", "%d/%m/%Y",
                                     "%m/%d/%Y",  "%d-%m-%Y", "%m-%d-%Y", "%d %b %Y", "%d-%b-%Y",
                                     "%b %d, %Y", "%b %d %Y", "%Y-%m",    "%Y%m%d"};

/// The headings of columns that count time, with their units in seconds, or 1 if that is not known.
const std::map<std::string, double> kCountUnits = {
    {"year", 372 * kDay},     {"month", 31 * kDay},  {"day", kDay},     {"hour", kHour},
    {"hours", kHour},         {"hr", kHour},         {"he", kHour},     {"hour ending", kHour},
    {"hour_ending", kHour},   {"hourending", kHour}, {"opr_hr", kHour}, {"stunde", kHour},
    {"heure", kHour},         {"hora", kHour},       {"minute", 60},    {"period", 1},
    {"settlement period", 1}, {"slot", 1},           {"time", 1},       {"date", kDay},
    {"timestamp", 1},         {"epoch", 1}};

/// The first in the text, such as 14:30, 2:30 PM or 14:30:00+01:00.
std::optional<double> seconds_on_clock(const char* text) {
  int hours = 0;
  int minutes = 0;
  int length = 0;
  const char* start = text;
  // It starts a word, unlike the end of 10.0.0.1:80.
  while (std::sscanf(start, "%2d:%2d%n", &hours, &minutes, &length) != 2) {
    start = std::strpbrk(start, " T:_");
    if (start == nullptr) return std::nullopt;
    ++start;
  }
  const char* rest = start + length;
  const bool has_seconds = *rest == ':';
  const std::size_t digits = has_seconds ? std::strspn(++rest, "0123456789.") : 0;
  const double seconds = read_written_number(std::string(rest, digits), '.').value_or(0);
  rest += digits + std::strspn(rest + digits, " ");
  if (const std::string half = folded(std::string(rest).substr(0, 2)); half == "am" || half == "pm")
    hours = hours % 12 + (half == "pm" ? 12 : 0);
  std::tm zone = {};
  // Without seconds, a minus sign may as well join the ends of a span.
  if (*rest == '+' || (*rest == '-' && has_seconds)) {
    const char* const end = strptime(rest, "%z", &zone);
    if (end == nullptr || *end == ':') zone = {};
  }
  return kHour * hours + 60 * minutes + seconds - static_cast<double>(zone.tm_gmtoff);
}

/// What follows a date may also be written as 14, 14h or 143000.
double seconds_after_date(const char* text) {
  std::array<int, 3> parts = {};
  std::sscanf(text, "%2d%2d%2d", parts.data(), &parts[1], &parts[2]);
  return seconds_on_clock(text).value_or(kHour * parts[0] + 60 * parts[1] + parts[2]);
}

/// The seconds up to that date's midnight. `rest` is set to what follows it.
std::optional<double> seconds_to_date(const std::string& cell, std::string_view format, const char*& rest) {
  std::tm date = {};
  const char* const after_weekday = strptime(cell.c_str(), "%a", &date);
  rest = after_weekday != nullptr ? after_weekday + std::strspn(after_weekday, ", ") : cell.c_str();
  // Any other number is no date.
  if (format == "%Y%m%d" && (std::strspn(rest, "0123456789") != 8 || !cell.starts_with("20")))
    return std::nullopt;
  date.tm_mday = 1;
  rest = strptime(rest, std::string(format).c_str(), &date);
  if (rest == nullptr || std::strchr(" T,_", *rest) == nullptr) return std::nullopt;
  rest += std::strspn(rest, " T,_");
  return static_cast<double>(timegm(&date));
}

/// The parts of a time, of which any may be missing.
struct TimeColumns {
  const char* format = nullptr;  ///< Of the date.
  std::optional<std::size_t> date = {}, clock = {};
  std::map<double, std::size_t> counts = {};  ///< By unit.

  std::optional<double> seconds_of(const SheetRow& row) const {
    const char* rest = "";
    double sum = date ? seconds_to_date(row.cell(*date), format, rest).value_or(NAN) : 0;
    if (clock) sum += seconds_on_clock(row.cell(*clock).c_str()).value_or(NAN);
    for (const auto& [unit, column] : counts)
      sum += unit * read_written_number(row.cell(column), '.').value_or(NAN);
    if (!std::isfinite(sum)) return std::nullopt;
    return sum + (clock || !counts.empty() ? 0 : seconds_after_date(rest));
  }
};

/// Those that stand beside the column of the date, if there is one.
TimeColumns other_parts_in(const Layout& layout, const SheetRow& row, std::optional<std::size_t> date) {
  TimeColumns columns;
  for (std::size_t c = 0; !columns.clock && c < row.cells.size(); ++c) {
    if (c != layout.column && c != date && seconds_on_clock(row.cells[c].c_str())) columns.clock = c;
  }
  bool counts_days = false;  // Without its year, a "day" may as well be one of the week.
  for (std::size_t c = 0; layout.header && c < row.cells.size(); ++c) {
    const auto unit = kCountUnits.find(folded(layout.header_row()->cell(c)));
    if (unit == kCountUnits.end() || c == layout.column || c == date || !looks_like_number(row.cells[c]))
      continue;
    columns.counts.emplace(unit->second, c);
    counts_days = counts_days || (!date && (unit->first == "year" || unit->first == "date"));
  }
  std::erase_if(columns.counts, [&](const auto& count) {
    return count.first >= kDay ? !counts_days : columns.clock.has_value();
  });
  return columns;
}

/// One for each format in which that cell is a date.
std::vector<TimeColumns> readings_dated_by(const Layout& layout, const SheetRow& row, std::size_t c) {
  std::vector<TimeColumns> readings;
  for (const char* format : kDateFormats) {
    const char* rest = nullptr;
    if (!seconds_to_date(row.cells[c], format, rest)) continue;
    // Some exports give every date the time 00:00, and count its hours beside it.
    const bool is_whole = *rest != 0 && std::ranges::any_of(layout.data(), [&](const SheetRow& other) {
      return seconds_to_date(other.cell(c), format, rest) && seconds_after_date(rest) != 0;
    });
    TimeColumns& reading = readings.emplace_back(is_whole ? TimeColumns() : other_parts_in(layout, row, c));
    reading.format = format;
    reading.date = c;
  }
  return readings;
}

std::vector<TimeColumns> readings_of_row(const Layout& layout, const SheetRow& row) {
  for (std::size_t c = 0; c < row.cells.size(); ++c) {
    if (c == layout.column) continue;
    if (std::vector<TimeColumns> dated = readings_dated_by(layout, row, c); !dated.empty()) return dated;
  }
  const TimeColumns undated = other_parts_in(layout, row, {});
  if (!undated.clock && undated.counts.empty()) return {};
  return {undated};
}

}  // namespace

std::vector<RowTimes> times_of(const Layout& layout, const RowList& rows) {
  /// No count of hours or slots reaches it, and every Unix time or year does.
  constexpr double kLeastAbsoluteCount = 1e7;
  std::vector<RowTimes> readings;
  for (const TimeColumns& columns :
       rows.empty() ? std::vector<TimeColumns>() : readings_of_row(layout, *rows[0])) {
    std::vector<double> seconds;
    for (const SheetRow* row : rows) {
      const std::optional<double> time = columns.seconds_of(*row);
      if (!time) break;
      seconds.push_back(*time);
    }
    if (!readings.empty() && seconds.size() > readings[0].seconds.size()) readings.clear();
    if (seconds.empty() || (!readings.empty() && seconds.size() < readings[0].seconds.size())) continue;
    const bool are_absolute = columns.date || seconds[0] >= kLeastAbsoluteCount;
    readings.push_back({std::move(seconds), are_absolute});
  }
  return readings;
}

}  // namespace nashlag
