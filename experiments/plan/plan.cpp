#include "experiments/plan/plan.h"

#include <algorithm>
#include <charconv>
#include <numeric>
#include <set>

#include "experiments/common/files.h"
#include "nashlag/lanes.h"

namespace nashlag {
namespace {

/// What the resolved study has for a level, or nothing.
const Value& entry_of(const Value& study, const char* list, const Level& level) {
  static const Value none;
  const Value* entries = study.find(list);
  return entries != nullptr && level.entry < entries->items.size() ? entries->items[level.entry] : none;
}

}  // namespace

std::string_view Cell::caveats() const {
  if (coverage == Coverage::kNoTheorem) return note;
  if (coverage != Coverage::kNotCovered) return {};
  const std::string_view text = note;
  return text.substr(std::min(text.find(kStartOfMixCaveat), text.size()));
}

std::string Plan::field(const Cell& cell, const std::string& field_name) const {
  for (std::size_t factor = 0; factor < kFactorCount; ++factor) {
    for (const Field& candidate : level(cell, static_cast<Factor>(factor)).fields) {
      if (candidate.name == field_name) return candidate.text;
    }
  }
  return {};
}

std::vector<std::string> Plan::field_names() const {
  std::vector<std::string> names;
  for (const std::vector<Level>& levels : factors) {
    for (std::size_t i = 0; i < levels.size(); ++i) {
      if (i > 0 && levels[i].shares_grid(levels[i - 1])) continue;
      for (const Field& field : levels[i].fields) {
        if (std::find(names.begin(), names.end(), field.name) == names.end()) names.push_back(field.name);
      }
    }
  }
  return names;
}

double number_in(const std::string& text) {
  double value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

bool Plan::drifts(const Cell& cell) const {
  const Value* drift = entry_of(study, "game", level(cell, kGame)).find("drift");
  return drift != nullptr && !drift->items.empty() && drift->items[0].find("key") != nullptr;
}

const Search* Plan::search_of(const Level& method) const {
  const auto at =
      std::ranges::lower_bound(searches, std::pair(method.entry, method.variant), {},
                               [](const Search& search) { return std::pair(search.entry, search.variant); });
  return at == searches.end() ? nullptr : &*at;
}

std::size_t Plan::most_cells() const {
  if (!searching) return cells.size();
  std::size_t count = 0;
  for (const Search& search : searches) count += search.axes.empty() ? 1 : budget;
  return count;
}

/// A search counts with its whole budget from the start, so that every round keeps the same actions.
void Plan::apply_action_quota() {
  if (!action_quota) return;
  std::vector<std::size_t> coordinates;
  for (const GameNotes& game : games)
    coordinates.push_back(std::reduce(game.dimensions.begin(), game.dimensions.end()));
  std::size_t valid = 0;
  std::size_t rows = 0;
  std::set<const Search*> counted;
  for (const Cell& cell : cells) {
    const Search* search = fresh ? nullptr : search_of(level(cell, kMethod));
    std::size_t count = cell.valid() ? 1 : 0;
    if (search != nullptr && !search->axes.empty()) count = counted.insert(search).second ? budget : 0;
    valid += count;
    rows += count * coordinates.at(cell.levels[kGame]);
  }
  action_seeds = std::min(seeds.size(), action_quota->seeds);
  if (rows > 0) action_seeds = std::min({action_seeds, action_quota->runs / valid, action_quota->rows / rows});
}

std::size_t Plan::shard_of(std::size_t run) const {
  const std::size_t hand = std::clamp<std::size_t>(run_count() / shard.count, 1, kLanes);
  return run / hand % shard.count;
}

Digest Plan::fingerprint() const {
  std::string bytes;
  for (const Cell& cell : cells) append_bytes(cell.key, bytes);
  for (const std::uint64_t seed : seeds) append_bytes(seed, bytes);
  if (seed_groups > 1) append_bytes(seed_groups, bytes);
  if (action_quota) append_bytes(action_seeds, bytes);
  for (const MeasureType& measure : measures) bytes += measure.name + measure.definition;
  return digest_of(bytes);
}

}  // namespace nashlag
