// JSON, with a checksum as its last member.
#include "experiments/store/plan_file.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/input/named.h"
#include "experiments/common/json.h"
#include "experiments/common/limits.h"
#include "nashlag/input.h"

namespace nashlag {
namespace {

std::string with_checksum(std::string body) {
  const std::string checksum = digest_of(body).hex();
  return body.append(",\n\"checksum\": \"").append(checksum).append("\"}\n");
}

std::string json_text(const std::string& text) { return to_json(Value::of(text)); }

/// [entry, label, name, text, name, text, ...]
void encode_levels(const std::vector<Level>& levels, std::string& out) {
  for (const Level& level : levels) {
    out += fmt::format("{}\n[{},{}", &level == levels.data() ? "" : ",", level.entry, json_text(level.label));
    for (const Field& field : level.fields)
      out.append(",").append(json_text(field.name)).append(",").append(json_text(field.text));
    out += ']';
  }
}

Level decode_level(const Value& row) {
  Level level{static_cast<std::size_t>(row.items.at(0).number), row.items.at(1).text, {}};
  level.fields.reserve(row.items.size() / 2 - 1);
  for (std::size_t i = 2; i + 1 < row.items.size(); i += 2)
    level.fields.push_back({row.items[i].text, row.items[i + 1].text});
  return level;
}

/// [key, coverage, note, a level for each factor]
Cell decode_cell(const Value& row, std::size_t number) {
  Cell cell{Digest::from_hex(row.items.at(0).text).value(),
            {},
            static_cast<Coverage>(row.items.at(1).number),
            row.items.at(2).text,
            number};
  for (std::size_t f = 0; f < kFactorCount; ++f)
    cell.levels[f] = static_cast<std::size_t>(row.items.at(3 + f).number);
  return cell;
}

/// [inner radius, warning, ...] for each.
Value encode_games(const std::vector<GameNotes>& games) {
  Value rows = Value::list();
  for (const GameNotes& game : games) {
    Value& row = rows.items.emplace_back(Value::list({Value::of(game.inner_radius)}));
    for (const std::string& warning : game.warnings) row.items.push_back(Value::of(warning));
  }
  return rows;
}

GameNotes decode_game(const Value& row) {
  GameNotes game{row.items.at(0).number, {}};
  for (const Value& warning : std::span(row.items).subspan(1)) game.warnings.push_back(warning.text);
  return game;
}

/// [dimensions, the costs at each equilibrium, ...] for each game. A cost that is not finite is null.
Value encode_players(const std::vector<GameNotes>& games) {
  Value rows = Value::list();
  for (const GameNotes& game : games) {
    Value& row = rows.items.emplace_back(
        Value::list({Value::of(std::vector<double>(game.dimensions.begin(), game.dimensions.end()))}));
    for (const std::vector<double>& costs : game.equilibrium_costs) row.items.push_back(Value::of(costs));
  }
  return rows;
}

void decode_players(const Value& row, GameNotes& game) {
  for (const Value& dimension : row.items.at(0).items)
    game.dimensions.push_back(static_cast<std::size_t>(dimension.number));
  for (const Value& costs : std::span(row.items).subspan(1)) {
    game.equilibrium_costs.emplace_back();
    for (const Value& cost : costs.items)
      game.equilibrium_costs.back().push_back(cost.is(Value::Kind::kNumber) ? cost.number : std::nan(""));
  }
}

/// [players, strategies] for each game, and for a network also [from, to, places, paths].
Value encode_labels(const std::vector<GameNotes>& games) {
  Value rows = Value::list();
  for (const GameNotes& game : games) {
    Value& row =
        rows.items.emplace_back(Value::list({Value::of(game.names.players), Value::of(game.names.strategies)}));
    if (!game.is_network()) continue;
    for (const std::vector<double>* part : {&game.roads.from, &game.roads.to, &game.roads.places})
      row.items.push_back(Value::of(*part));
    Value& paths = row.items.emplace_back(Value::list());
    for (const LinkPath& path : game.roads.paths)
      paths.items.push_back(Value::of(std::vector<double>(path.begin(), path.end())));
  }
  return rows;
}

void decode_labels(const Value& row, GameNotes& game) {
  for (const Value& name : row.items.at(0).items) game.names.players.push_back(name.text);
  for (const Value& name : row.items.at(1).items) game.names.strategies.push_back(name.text);
  if (row.items.size() == 2) return;
  std::size_t at = 2;
  for (std::vector<double>* part : {&game.roads.from, &game.roads.to, &game.roads.places}) {
    for (const Value& number : row.items.at(at++).items) part->push_back(number.number);
  }
  for (const Value& links : row.items.at(at).items) {
    LinkPath& path = game.roads.paths.emplace_back();
    for (const Value& link : links.items) path.push_back(static_cast<std::uint32_t>(link.number));
  }
}

/// [name, definition, extent, basis, the measure whose error it is] for each. Only a study's own has a
/// definition, and the last two may be missing.
Value encode_measures(const std::vector<MeasureType>& measures) {
  Value rows = Value::list();
  for (const MeasureType& measure : measures)
    rows.items.push_back(Value::list(
        {Value::of(measure.name), Value::of(measure.definition), Value::of(static_cast<double>(measure.extent)),
         Value::of(static_cast<double>(measure.basis)), Value::of(measure.error_of)}));
  return rows;
}

/// Formats 1 and 2 list none, and have the first ones.
void decode_measures(const std::vector<Input>& rows, std::vector<MeasureType>& measures) {
  constexpr std::size_t kMeasuresOfFormat2 = 13;
  measures.resize(rows.empty() ? kMeasuresOfFormat2 : 0);
  for (const Input& row : rows) {
    const std::vector<Value>& items = row.value().items;
    const auto extent = static_cast<MeasureType::Extent>(items.size() > 2 ? items[2].number : 0);
    std::string name = items.at(0).text;
    if (extent >= MeasureType::kTail) name.erase(name.rfind('_'));
    MeasureType measure{.name = name, .label = name, .value = {}, .definition = items.at(1).text};
    for (const std::vector<MeasureType>* known : {&builtin_measures(), &optional_measures()}) {
      const MeasureType* ours = find_named(*known, name);
      if (ours != nullptr && !measure.is_own()) measure = *ours;
    }
    if (items.size() > 2) measure.extent = extent;
    if (items.size() > 4) {
      measure.basis = static_cast<MeasureType::Basis>(items[3].number);
      measure.error_of = items[4].text;
    }
    measures.push_back(measure.is_mean() ? mean_of(measure, extent) : measure);
  }
}

/// [entry, variant, held, axis, ...] for each. An axis is [field, scale, low, high, horizon, exponent, the
/// exponent's axis or -1, cap, declared], with null for what is infinite.
Value encode_searches(const std::vector<Search>& searches) {
  const auto number = [](auto value) { return Value::of(static_cast<double>(value)); };
  Value rows = Value::list();
  for (const Search& search : searches) {
    Value& row = rows.items.emplace_back(
        Value::list({number(search.entry), number(search.variant), Value::of(search.held)}));
    for (const SearchAxis& axis : search.axes) {
      row.items.push_back(Value::list({Value::of(axis.field), number(axis.scale), number(axis.low),
                                       number(axis.high), number(axis.horizon), number(axis.exponent),
                                       axis.exponent_axis ? number(*axis.exponent_axis) : number(-1),
                                       number(axis.cap), Value::flag(axis.declared)}));
    }
  }
  return rows;
}

Search decode_search(const Value& row) {
  Search search{static_cast<std::size_t>(row.items.at(0).number),
                static_cast<std::size_t>(row.items.at(1).number)};
  for (const Value& field : row.items.at(2).items) search.held.push_back(field.text);
  for (const Value& stored : std::span(row.items).subspan(3)) {
    const auto number = [&](std::size_t at, double otherwise = HUGE_VAL) {
      return stored.items.at(at).is(Value::Kind::kNumber) ? stored.items[at].number : otherwise;
    };
    search.axes.push_back({.field = stored.items.at(0).text,
                           .scale = static_cast<SearchAxis::Scale>(number(1)),
                           .low = number(2, -HUGE_VAL),
                           .high = number(3),
                           .horizon = number(4),
                           .exponent = number(5),
                           .cap = number(7)});
    search.axes.back().declared = stored.items.at(8).number != 0;
    if (number(6) >= 0) search.axes.back().exponent_axis = static_cast<std::size_t>(number(6));
  }
  return search;
}

/// Format 1 began without these, so each may be missing.
std::string encode_optional_keys(const Plan& plan) {
  std::string text;
  const auto add = [&](const char* key, const Value& value) {
    text += fmt::format("\"{}\": {},\n", key, to_json(value));
  };
  Value equilibria = Value::list();
  for (const GameNotes& game : plan.games) {
    Value& points = equilibria.items.emplace_back(Value::list());
    for (const std::vector<double>& point : game.equilibria) points.items.push_back(Value::of(point));
  }
  if (!plan.games.empty()) add("games", encode_games(plan.games));
  if (!plan.games.empty()) add("equilibria", equilibria);
  std::vector<double> variants;
  for (const Level& method : plan.factors[kMethod]) variants.push_back(static_cast<double>(method.variant));
  if (*std::max_element(variants.begin(), variants.end()) > 0) add("variants", Value::of(variants));
  if (plan.seed_groups > 1) add("seed_groups", Value::of(static_cast<double>(plan.seed_groups)));
  if (const std::optional<ActionQuota>& quota = plan.action_quota) {
    text += fmt::format("\"action_quota\": [{}, {}, {}],\n", quota->seeds, quota->runs, quota->rows);
    add("players", encode_players(plan.games));
  }
  Value certainty = Value::list();
  for (const GameNotes& game : plan.games) {
    if (game.certainty)
      certainty.items.push_back(
          Value::list({Value::flag(game.certainty->equilibria), Value::flag(game.certainty->best_responses)}));
  }
  if (!certainty.items.empty()) add("certainty", certainty);
  if (plan.has_names()) add("labels", encode_labels(plan.games));
  if (plan.budget > 0) {
    add("budget", Value::of(static_cast<double>(plan.budget)));
    add("searching", Value::flag(plan.searching));
    add("searches", encode_searches(plan.searches));
  }
  Value citations = Value::list();
  for (const auto& [type, bibtex] : plan.citations)
    citations.items.push_back(Value::of(std::vector{type, bibtex}));
  if (!plan.citations.empty()) add("citations", citations);
  if (!plan.skipped_measures.empty()) add("skipped_measures", encode_measures(plan.skipped_measures));
  add("measures", encode_measures(plan.measures));
  return text;
}

void decode_optional_keys(const Input& input, Plan& plan) {
  const auto items = [&](const char* key) {
    return input.has(key) ? input[key].items() : std::vector<Input>();
  };
  for (const Input& row : items("games")) plan.games.push_back(decode_game(row.value()));
  std::size_t game = 0;
  for (const Input& points : items("equilibria")) {
    GameNotes& notes = plan.games.at(game++);
    for (const Input& point : points.items()) notes.equilibria.push_back(point.numbers());
  }
  std::size_t method = 0;
  for (const Input& variant : items("variants"))
    plan.factors[kMethod].at(method++).variant = static_cast<std::size_t>(variant.number());
  plan.seed_groups = static_cast<std::size_t>(input.number_or("seed_groups", 1));
  game = 0;
  for (const Input& row : items("players")) decode_players(row.value(), plan.games.at(game++));
  game = 0;
  for (const Input& row : items("labels")) decode_labels(row.value(), plan.games.at(game++));
  game = 0;
  for (const Input& row : items("certainty"))
    plan.games.at(game++).certainty = {row.items().at(0).flag(), row.items().at(1).flag()};
  plan.budget = static_cast<std::size_t>(input.number_or("budget", 0));
  plan.searching = input.has("searching") && input["searching"].flag();
  for (const Input& row : items("searches")) plan.searches.push_back(decode_search(row.value()));
  for (const Input& row : items("citations"))
    plan.citations[row.value().items.at(0).text] = row.value().items.at(1).text;
  if (const std::vector<Input> quota = items("action_quota"); quota.size() == 3)
    plan.action_quota = {quota[0].whole(0, kMaxSeed), quota[1].whole(0, kMaxSeed), quota[2].whole(0, kMaxSeed)};
  plan.apply_action_quota();
  decode_measures(items("measures"), plan.measures);
  if (input.has("skipped_measures")) decode_measures(items("skipped_measures"), plan.skipped_measures);
}

}  // namespace

std::string encode_plan(const Plan& plan) {
  std::string text = fmt::format(
      "{{\"format_version\": {},\n\"numerics_version\": {},\n\"name\": {},\n\"command\": {},\n\"shard\": [{}, "
      "{}],\n"
      "\"study\": {},\n\"seeds\": [{}],\n\"recorded\": [{}],\n\"targets\": [{}],\n\"factors\": [",
      kFormatVersion, plan.numerics_version, json_text(plan.name), json_text(plan.command), plan.shard.index,
      plan.shard.count, to_json(plan.study), fmt::join(plan.seeds, ","), fmt::join(plan.recorded, ","),
      fmt::join(plan.targets, ","));
  for (std::size_t factor = 0; factor < kFactorCount; ++factor) {
    text += factor == 0 ? "[" : "],[";
    encode_levels(plan.factors[factor], text);
  }
  text += "]],\n" + encode_optional_keys(plan) + "\"cells\": [";
  for (const Cell& cell : plan.cells) {
    text += fmt::format("{}\n[\"{}\",{},{},{}]", &cell == plan.cells.data() ? "" : ",", cell.key.hex(),
                        static_cast<int>(cell.coverage), json_text(cell.note), fmt::join(cell.levels, ","));
  }
  return with_checksum(std::move(text += "]"));
}

Plan decode_plan(const std::string& text, const std::string& source) {
  if (with_checksum(text.substr(0, text.rfind(",\n\"checksum\""))) != text) {
    throw InputError(source + ": is damaged; run the study on this folder again, which reuses its stored runs");
  }
  std::array<std::vector<Level>, kFactorCount> factors;
  std::vector<Cell> cells;
  const auto take_row = [&](std::span<Value* const> outer, const Value& row) {
    const bool is_level = outer.size() == 3 && outer[0]->keys.back() == "factors";
    const bool is_cell = outer.size() == 2 && outer[0]->keys.back() == "cells";
    if (is_level) factors.at(outer[1]->items.size() - 1).push_back(decode_level(row));
    if (is_cell) cells.push_back(decode_cell(row, cells.size()));
    return is_level || is_cell;
  };
  const Value root = parse_json(text, source, false, take_row);
  const Input input(root, source);
  const std::vector<double> shard = input["shard"].numbers(2);
  const std::vector<double> seeds = input["seeds"].numbers();
  const std::vector<double> recorded = input["recorded"].numbers();
  Plan plan{input["name"].text(),
            input["study"].value(),
            input["command"].text(),
            static_cast<int>(input["numerics_version"].number()),
            {static_cast<std::size_t>(shard[0]), static_cast<std::size_t>(shard[1])},
            {seeds.begin(), seeds.end()},
            {recorded.begin(), recorded.end()},
            input["targets"].numbers(),
            std::move(factors),
            std::move(cells)};
  decode_optional_keys(input, plan);
  return plan;
}

}  // namespace nashlag
