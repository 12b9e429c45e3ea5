#include "experiments/plan/plan.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

#include "experiments/common/files.h"
#include "nashlag/lanes.h"

namespace nashlag {

std::string Plan::field(const Cell& cell, const std::string& field_name) const {
  for (std::size_t factor = 0; factor < kFactorCount; ++factor) {
    for (const Field& candidate : level(cell, static_cast<Factor>(factor)).fields) {
      if (candidate.name == field_name) return candidate.text;
    }
  }
  return {};
}

double Plan::number(const Cell& cell, const std::string& field_name) const {
  const std::string text = field(cell, field_name);
  double value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

std::size_t Plan::shard_of(std::size_t run) const {
  const std::size_t hand = std::clamp<std::size_t>(run_count() / shard.count, 1, kLanes);
  return run / hand % shard.count;
}

Digest Plan::fingerprint() const {
  std::string bytes;
  for (const Cell& cell : cells) append_bytes(cell.key, bytes);
  for (const std::uint64_t seed : seeds) append_bytes(seed, bytes);
  return digest_of(bytes);
}

VaryingFields::VaryingFields(const Plan& plan) : plan_(plan) {
  for (std::size_t factor = 0; factor < kFactorCount; ++factor) {
    const Level* first = nullptr;
    for (const Level& level : plan.factors[factor]) {
      if (first == nullptr || first->entry != level.entry) first = &level;
      varying_[factor].resize(std::max(varying_[factor].size(), level.entry + 1));
      std::vector<std::size_t>& found = varying_[factor][level.entry];
      for (std::size_t f = 0; f < std::min(level.fields.size(), first->fields.size()); ++f) {
        const auto at = std::lower_bound(found.begin(), found.end(), f);
        if ((at == found.end() || *at != f) && level.fields[f].text != first->fields[f].text)
          found.insert(at, f);
      }
    }
  }
}

std::string VaryingFields::title(Factor factor, const Level& level,
                                 const std::vector<std::string>& without) const {
  std::string text = level.label;
  // A delay without a label of its own is named after its values, so they are in the label already.
  const std::vector<Level>& levels = plan_.factors[factor];
  const auto differs = [&](std::ptrdiff_t step) {
    const std::size_t at = &level - levels.data() + step;
    return at < levels.size() && levels[at].entry == level.entry && levels[at].label != level.label;
  };
  if (differs(-1) || differs(1)) {
    const auto dropped = [&](std::size_t f) {
      return std::count(without.begin(), without.end(), level.fields[f].name) != 0;
    };
    if (std::none_of(of(factor, level).begin(), of(factor, level).end(), dropped)) return text;
    text = level.fields[0].text;
  }
  const std::string apart = values(factor, level, without);
  return text + (text.empty() || apart.empty() ? "" : " ") + apart;
}

std::string VaryingFields::values(Factor factor, const Level& level,
                                  const std::vector<std::string>& without) const {
  std::string text;
  for (const std::size_t f : of(factor, level)) {
    const Field& field = level.fields[f];
    if (std::count(without.begin(), without.end(), field.name) != 0) continue;
    text += fmt::format("{}{}={}", text.empty() ? "" : " ", field.name, field.text);
  }
  return text;
}

std::string VaryingFields::describe(std::size_t cell) const {
  std::vector<std::string> parts;
  for (const Factor factor : {kGame, kMethod, kDelay, kObservation}) {
    parts.push_back(title(factor, plan_.level(plan_.cells[cell], factor)));
  }
  std::erase(parts, "");
  return fmt::format("cell {} ({})", cell, fmt::join(parts, ", "));
}

}  // namespace nashlag
