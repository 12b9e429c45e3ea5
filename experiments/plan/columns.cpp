#include "experiments/plan/columns.h"

#include <algorithm>
#include <functional>

#include "experiments/common/tex.h"

namespace nashlag {
namespace {

const std::vector<std::string> kCellColumns = {"cell", "covered", "coverage", "note"};

std::string substituted(const std::string& pattern,
                        const std::function<std::string(const std::string&)>& text_of) {
  std::string text;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    const std::size_t close = pattern.find('}', at);
    if (pattern.compare(at, 2, "{{") == 0) {
      text += pattern[at++];
    } else if (pattern[at] == '{' && close != std::string::npos) {
      text += text_of(pattern.substr(at + 1, close - at - 1));
      at = close;
    } else {
      text += pattern[at];
    }
  }
  return text;
}

bool is_among(const std::vector<std::string>& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

}  // namespace

std::string tex_with_labels(std::string_view text, const Plan& plan, const Cell& cell) {
  for (const Factor factor : {kGame, kMethod, kDelay}) {
    const std::string& label = plan.level(cell, factor).label;
    const std::size_t at =
        label.find_first_of("$\\") == std::string::npos ? std::string::npos : text.find(label);
    if (at != std::string::npos)
      return tex_with_labels(text.substr(0, at), plan, cell) + label +
             tex_with_labels(text.substr(at + label.size()), plan, cell);
  }
  return tex_text(text);
}

Columns::Columns(const Plan& plan)
    : plan_(plan), names_(plan), factors_{{"game", kGame}, {"method", kMethod}, {"delay", kDelay}} {
  for (const Factor factor : {kGame, kMethod, kDelay, kObservation}) {
    const Level* previous = nullptr;
    for (const Level& level : plan.factors[factor]) {
      if (previous != nullptr && previous->shares_grid(level)) continue;
      previous = &level;
      for (const Field& field : level.fields) factors_.emplace(field.name, factor);
      for (const std::size_t f : names_.of(factor, level)) axes_.insert(level.fields[f].name);
    }
  }
}

std::vector<std::string> Columns::known() const {
  std::vector<std::string> names = kCellColumns;
  names.emplace_back("iterations");
  for (const auto& [name, factor] : factors_) names.push_back(name);
  return names;
}

void Columns::require(const std::string& name, const Input& blamed) const {
  if (!is_among(known(), name)) {
    blamed.reject("\"" + name + "\" is not a column of cells.csv that is known before the runs; " +
                  suggest(name, known()));
  }
  if (plan_.fresh && (is_among(kCellColumns, name) || (factor_of(name) == kMethod && is_axis(name))))
    blamed.reject("\"" + name + "\" depends on what \"tune\" chooses, so it cannot select cells");
}

std::optional<Factor> Columns::factor_of(const std::string& name) const {
  const auto at = factors_.find(name);
  return at == factors_.end() ? std::nullopt : std::optional(at->second);
}

std::string Columns::text(const Cell& cell, const std::string& name) const {
  if (name == "game" || name == "method" || name == "delay") return plan_.level(cell, factors_.at(name)).label;
  if (name == "cell") return std::to_string(cell.number);
  if (name == "iterations") return std::to_string(plan_.recorded.back());
  if (name == "covered") return cell.coverage == Coverage::kCovered ? "true" : "false";
  if (name == "coverage") return std::string(name_of(cell.coverage));
  if (name == "note") return cell.note;
  if (name == "method_name") return names_.method_name(plan_.level(cell, kMethod));
  if (name == "setting") return names_.setting_or_delay(cell);
  if (name == "chosen") return names_.values(kMethod, plan_.level(cell, kMethod));
  if (name == "edges") return names_.edges(cell);
  return plan_.field(cell, name);
}

std::vector<std::string> Columns::known_in_patterns() const {
  std::vector<std::string> names = known();
  names.insert(names.end(), {"method_name", "setting", "chosen", "edges"});
  return names;
}

std::string Columns::read_pattern(const Input& input, bool tex) const {
  if (tex) return input.text();
  const std::vector<std::string> names = known_in_patterns();
  substituted(input.text(), [&](const std::string& name) {
    if (!is_among(names, name)) input.reject("{" + name + "} is not a column; " + suggest(name, names));
    return name;
  });
  return input.text();
}

std::string Columns::fill_tex(const std::string& pattern, const Cell& cell, bool methods_apart) const {
  const std::vector<std::string> names = known_in_patterns();
  std::string filled;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    const std::size_t close = pattern[at] == '{' ? pattern.find('}', at) : std::string::npos;
    if (close == std::string::npos || !is_among(names, pattern.substr(at + 1, close - at - 1))) {
      filled += pattern[at];
      continue;
    }
    const std::string value =
        tex_with_labels(fill(pattern.substr(at, close + 1 - at), cell, false, methods_apart), plan_, cell);
    // After a command or a script's sign, the braces are also those of its argument.
    const std::size_t before = filled.find_last_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    const bool is_argument = filled.ends_with('^') || filled.ends_with('_') ||
                             (before != std::string::npos && filled[before] == '\\');
    filled += is_argument ? "{" + value + "}" : value;
    at = close;
  }
  return filled;
}

std::string Columns::fill(const std::string& pattern, const Cell& cell, bool tex, bool methods_apart) const {
  if (tex) return fill_tex(pattern, cell, methods_apart);
  return substituted(pattern, [&](const std::string& name) {
    return text(cell, methods_apart && name == "method" ? "method_name" : name);
  });
}

}  // namespace nashlag
