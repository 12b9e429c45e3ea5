#include "experiments/read/series/row_times.h"

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <ctime>

#include "experiments/read/series/cell_kind.h"
#include "experiments/read/series/written_number.h"

namespace nashlag {
namespace {

constexpr std::array kDateFormats = {"%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%d.%m.%Y", "%d/%m/%Y",  "%m/%d/%Y",
                                     "%d-%m-%Y", "%m-%d-%Y", "%d %b %Y", "%d-%b-%Y", "%b %d, %Y", "%Y-%m"};

/// Headings of columns that count time. The first are hours.
constexpr std::array kCountHeadings = {
    "hour",   "hours",  "hr",    "he",        "hour ending", "hour_ending",       "hourending",
    "opr_hr", "stunde", "heure", "hora",      "period",      "settlement period", "slot",
    "time",   "date",   "year",  "timestamp", "epoch"};
constexpr std::ptrdiff_t kHourHeadings = 11;

/// Such as 14:30, 2:30 PM or 14:30:00+01:00, from the start of the text. Of a span, it is the start.
std::optional<double> seconds_on_clock(const char* text) {
  int hours = 0;
  int minutes = 0;
  int length = 0;
  if (std::sscanf(text, "%2d:%2d%n", &hours, &minutes, &length) != 2) return std::nullopt;
  const char* rest = text + length;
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
  return 3600 * hours + 60 * minutes + seconds - static_cast<double>(zone.tm_gmtoff);
}

/// The seconds up to that date's midnight. `rest` is set to what follows it.
std::optional<double> seconds_to_date(const std::string& cell, const char* format, const char*& rest) {
  std::tm date = {};
  date.tm_mday = 1;
  rest = strptime(cell.c_str(), format, &date);
  if (rest == nullptr || std::strchr(" T,_", *rest) == nullptr) return std::nullopt;
  rest += std::strspn(rest, " T,_");
  return static_cast<double>(timegm(&date));
}

/// The parts of a time, of which any may be missing.
struct TimeColumns {
  const char* format = nullptr;  ///< Of the date.
  std::optional<std::size_t> date = {}, clock = {}, count = {};
  double unit = 1;  ///< Of the count, in seconds.

  std::optional<double> seconds_of(const SheetRow& row) const {
    const char* time = nullptr;
    std::optional<double> sum = date ? seconds_to_date(row.cell(*date), format, time) : 0;
    if (!sum) return std::nullopt;
    const auto part = count   ? read_written_number(row.cell(*count), '.')
                      : clock ? seconds_on_clock(row.cell(*clock).c_str())
                              : seconds_on_clock(time).value_or(0);
    return part ? std::optional(*sum + unit * *part) : std::nullopt;
  }
};

template <class Test>
std::optional<std::size_t> first_column(const Layout& layout, const SheetRow& row, const Test& holds) {
  for (std::size_t c = 0; c < row.cells.size(); ++c) {
    if (c != layout.column && holds(row.cells[c], c)) return c;
  }
  return std::nullopt;
}

/// A clock, or else a count, in a column of its own.
TimeColumns time_of_day_in(const Layout& layout, const SheetRow& row) {
  TimeColumns columns;
  columns.clock = first_column(layout, row, [](const std::string& cell, std::size_t) {
    return seconds_on_clock(cell.c_str()).has_value();
  });
  if (columns.clock || !layout.header) return columns;
  const auto place_of = [&](std::size_t c) {
    return std::ranges::find(kCountHeadings, folded(layout.header_row()->cell(c))) - kCountHeadings.begin();
  };
  columns.count = first_column(layout, row, [&](const std::string& cell, std::size_t c) {
    return place_of(c) < std::ssize(kCountHeadings) && looks_like_number(cell);
  });
  if (columns.count && place_of(*columns.count) < kHourHeadings) columns.unit = 3600;
  return columns;
}

std::vector<TimeColumns> readings_of_row(const Layout& layout, const SheetRow& row) {
  const TimeColumns apart = time_of_day_in(layout, row);
  std::vector<TimeColumns> readings;
  first_column(layout, row, [&](const std::string& cell, std::size_t c) {
    for (const char* format : kDateFormats) {
      const char* rest = nullptr;
      if (!seconds_to_date(cell, format, rest)) continue;
      // Some exports give every date the time 00:00, and count its hours beside it.
      const bool is_whole =
          seconds_on_clock(rest) && std::ranges::any_of(layout.data(), [&](const SheetRow& other) {
            return seconds_to_date(other.cell(c), format, rest) && seconds_on_clock(rest).value_or(0) != 0;
          });
      TimeColumns& reading = readings.emplace_back(is_whole ? TimeColumns() : apart);
      reading.format = format;
      reading.date = c;
    }
    return !readings.empty();
  });
  if (readings.empty() && (apart.clock || apart.count)) readings.push_back(apart);
  return readings;
}

}  // namespace

std::vector<RowTimes> times_of(const Layout& layout, const RowList& rows) {
  /// No count of hours or slots reaches it, and every Unix time or date such as 20310504 does.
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
    const bool are_absolute = columns.date || (columns.unit == 1 && seconds[0] >= kLeastAbsoluteCount);
    readings.push_back({std::move(seconds), are_absolute});
  }
  return readings;
}

}  // namespace nashlag
