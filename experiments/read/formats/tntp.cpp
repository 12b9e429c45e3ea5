#include "experiments/read/formats/tntp.h"

#include <fmt/ranges.h>
#include <cmath>
#include <set>

#include "core/games/traffic/network.h"
#include "experiments/read/formats/tntp_lines.h"
#include "experiments/read/formats/words.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxMapNodes = 100'000;
/// Of the total demand. A file that was cut short, or edited, misses its total by more.
constexpr double kTotalTolerance = 1e-4;

struct TntpColumn {
  const char* key;
  const char* heading;
  std::size_t place;
};

/// Their places are those that the heading gives them, if it names them all.
std::vector<TntpColumn> placed_by(std::span<const std::string_view> heading, std::vector<TntpColumn> columns) {
  std::vector<TntpColumn> placed = columns;
  for (TntpColumn& column : placed) {
    column.place = std::ranges::find(heading, column.heading, in_lower_case) - heading.begin();
    if (column.place == heading.size()) return columns;
  }
  return placed;
}

/// The words of the line, without a semicolon at its end.
std::span<const std::string_view> cells_of(const TntpLines& lines) {
  return std::span(lines.words()).first(lines.words().size() - (lines.words().back() == ";" ? 1 : 0));
}

/// From the current line to the end. `row` says what a line stands for.
Value read_tntp_table(TntpLines& lines, const std::vector<TntpColumn>& columns, const char* row,
                      std::size_t most) {
  if (lines.at_end()) lines.reject(fmt::format("the file ends before its first {}", row));
  const std::size_t width = cells_of(lines).size();
  Value table = Value::object();
  std::vector<const char*> headings;
  for (const TntpColumn& column : columns) {
    table.set(column.key, lines.column());
    headings.push_back(column.heading);
  }
  if (width <= std::ranges::max(columns, {}, &TntpColumn::place).place)
    lines.reject(fmt::format("a {} needs the columns {}, between tabs or spaces, but this line has {}", row,
                             fmt::join(headings, ", "), width));
  for (; !lines.at_end(); lines.advance()) {
    const std::span<const std::string_view> cells = cells_of(lines);
    if (table.items[0].items.size() == most)
      lines.reject(fmt::format("this {} is past the limit of {}", row, most));
    if (cells.size() != width)
      lines.reject(fmt::format("this line has {} columns, but the first {} has {}", cells.size(), row, width));
    if (std::ranges::count(cells, ";") > 0)
      lines.reject("a semicolon may only end a line; columns stand between tabs or spaces");
    for (std::size_t c = 0; c < columns.size(); ++c)
      table.items[c].items.push_back(lines.number(cells[columns[c].place], columns[c].heading));
  }
  return table;
}

std::vector<TntpColumn> link_columns(const TntpLines& lines) {
  std::vector<TntpColumn> columns = {{"from", "init_node", 0},
                                     {"to", "term_node", 1},
                                     {"capacity", "capacity", 2},
                                     {"length", "length", 3},
                                     {"free_flow_time", "free_flow_time", 4},
                                     {"b", "b", 5},
                                     {"power", "power", 6}};
  // Some networks have another quantity in the place of the toll.
  constexpr std::size_t kUsualToll = 8;
  const std::span<const std::string_view> heading = lines.heading();
  const std::size_t toll =
      heading.empty() ? kUsualToll : std::ranges::find(heading, "toll", in_lower_case) - heading.begin();
  columns = placed_by(heading, std::move(columns));
  if (toll != heading.size() && !lines.at_end() && toll < cells_of(lines).size())
    columns.push_back({"toll", "toll", toll});
  return columns;
}

/// It may count the demand before or after the multiplier. A total of 0 only holds its place.
void check_total(TntpLines& lines, double sum, double multiplier) {
  const auto given = lines.take_metadatum("total od flow");
  const double total = given ? lines.number(*given).number : 0;
  if (!given || total == 0) return;
  const std::size_t point = std::min(given->text.find('.'), given->text.size() - 1);
  const double last_digit = std::pow(10, -static_cast<double>(given->text.size() - 1 - point));
  if (std::min(std::abs(sum - total), std::abs(multiplier * sum - total)) <=
      kTotalTolerance * total + last_digit / 2)
    return;
  reject_line(lines.file(), given->line,
              fmt::format("<TOTAL OD FLOW> is {}, but the trips sum to {:.10g}. If the file is whole, correct "
                          "or delete this line",
                          total, sum));
}

/// `what` is "nodes" or "zones". Some may be unused, so only too many show a fault.
void check_count(TntpLines& lines, const std::string& what, const Value& table, Listener& listener) {
  const auto given = lines.take_metadatum("number of " + what);
  std::set<double> numbers;
  for (const Value& column : std::span(table.items).first(2)) {
    for (const Value& number : column.items) numbers.insert(number.number);
  }
  if (!given || tntp_number(given->text) >= static_cast<double>(numbers.size())) return;
  listener.warn(fmt::format("{}: line {}: {} is {}, but the file has {} {}, all of which are used",
                            lines.file(), given->line, shown_word(given->written), shown_word(given->text),
                            numbers.size(), what));
}

/// The table under that key, and the weights that the file gives.
Value with_weights(const char* key, Value table, TntpLines& lines, Listener& listener) {
  Value keys = Value::object();
  keys.set(key, std::move(table));
  if (const auto weight = lines.take_metadatum("toll factor")) keys.set("toll_weight", lines.number(*weight));
  if (const auto weight = lines.take_metadatum("distance factor"))
    keys.set("length_weight", lines.number(*weight));
  lines.warn_of_other_metadata(listener);
  return keys;
}

double demand_multiplier(TntpLines& lines) {
  const auto given = lines.take_metadatum("demand multiplier");
  const double multiplier = given ? lines.number(*given).number : 1;
  if (given && multiplier <= 0) reject_line(lines.file(), given->line, "<DEMAND MULTIPLIER> must be above 0");
  return multiplier;
}

}  // namespace

Value read_tntp_network(std::string_view text, const std::string& file, Listener& listener) {
  TntpLines lines(text, file);
  const auto count = lines.take_metadatum("number of links");
  if (!count) lines.reject("a network file must give <NUMBER OF LINKS> before its links");
  const double promised = lines.number(*count).number;
  if (promised > kMaxLinks)
    reject_line(file, count->line, fmt::format("{} links are past the limit of {}", promised, kMaxLinks));
  Value network = read_tntp_table(lines, link_columns(lines), "link", kMaxLinks);
  if (const std::size_t links = network.items[0].items.size(); static_cast<double>(links) != promised)
    reject_line(file, count->line,
                fmt::format("<NUMBER OF LINKS> is {}, but the file has {}", promised, links));
  if (const auto first = lines.take_metadatum("first thru node"))
    network.set("first_thru_node", lines.number(*first));
  check_count(lines, "nodes", network, listener);
  lines.take_metadatum("number of zones");  // The trips say which nodes are zones.
  return with_weights("network", std::move(network), lines, listener);
}

Value read_tntp_trips(std::string_view text, const std::string& file, Listener& listener) {
  TntpLines lines(text, file);
  Value trips = Value::object();
  for (const char* key : {"origin", "destination", "demand"}) trips.set(key, lines.column());
  std::optional<Value> origin;
  const double multiplier = demand_multiplier(lines);
  const auto parts_trips = [](std::string_view word) { return word == ";" || word == ","; };
  double sum = 0;
  for (; !lines.at_end(); lines.advance()) {
    std::span<const std::string_view> words = lines.words();
    if (in_lower_case(words[0]) == "origin") {
      origin = lines.number(words.size() > 1 ? words[1] : "", "the origin");
      words = words.subspan(2);
    }
    if (!origin) lines.reject(R"(a trips file must have a line such as "Origin 1" before its trips)");
    for (; !words.empty(); words = words.subspan(parts_trips(words[0]) ? 1 : 3)) {
      if (parts_trips(words[0])) continue;
      if (words.size() < 3 || words[1] != ":")
        lines.reject(fmt::format(R"(a trip is written as "destination : demand;", unlike that at {})",
                                 shown_word(words[0])));
      std::array<Value, 3> trip = {*origin, lines.number(words[0], "the destination"),
                                   lines.number(words[2], "the demand")};
      const double demand = trip[2].number;
      if (demand < 0) lines.reject(fmt::format("the demand is {}, but must be at least 0", demand));
      sum += demand;
      trip[2].number *= multiplier;
      if (demand == 0 || trip[0].number == trip[1].number) continue;
      if (trips.items[0].items.size() == kMaxTrips)
        lines.reject(fmt::format("the trips with a demand, each of which is a player, are past the limit of {}",
                                 kMaxTrips));
      for (std::size_t c = 0; c < trip.size(); ++c) trips.items[c].items.push_back(trip[c]);
    }
  }
  check_total(lines, sum, multiplier);
  check_count(lines, "zones", trips, listener);
  if (trips.items[0].items.empty())
    lines.reject("the file ends without any demand between two different zones");
  return with_weights("trips", std::move(trips), lines, listener);
}

Value read_tntp_nodes(std::string_view text, const std::string& file, Listener& listener) {
  TntpLines lines(text, file);
  std::vector<TntpColumn> columns = {{"node", "node", 0}, {"x", "x", 1}, {"y", "y", 2}};
  if (!lines.at_end() && std::ranges::none_of(lines.words(), [](std::string_view word) {
        return tntp_number(word).has_value();
      })) {
    columns = placed_by(lines.words(), std::move(columns));
    lines.advance();
  }
  lines.warn_of_other_metadata(listener);
  Value keys = Value::object();
  keys.set("nodes", read_tntp_table(lines, columns, "node", kMaxMapNodes));
  return keys;
}

}  // namespace nashlag
