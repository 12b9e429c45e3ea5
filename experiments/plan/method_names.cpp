#include "experiments/plan/method_names.h"

#include <fmt/format.h>

#include <map>
#include <set>

namespace nashlag {
namespace {

/// More would crowd a legend.
constexpr std::size_t kMaxValuesInName = 3;

/// The fields that are no axis of any of these entries' grids, and are not the same in all.
std::set<std::string> differing_fields(const std::vector<std::span<const Level>>& entries) {
  std::map<std::string, std::vector<std::string>> texts;
  std::set<std::string> axes;
  for (std::size_t e = 0; e < entries.size(); ++e) {
    for (const Level& level : entries[e]) {
      for (const Field& field : level.fields) {
        std::string& text = texts.try_emplace(field.name, entries.size()).first->second[e];
        if (&level != entries[e].data() && text != field.text) axes.insert(field.name);
        text = field.text;
      }
    }
  }
  std::set<std::string> differing;
  for (const auto& [name, by_entry] : texts) {
    if (!axes.contains(name) && std::set(by_entry.begin(), by_entry.end()).size() > 1) differing.insert(name);
  }
  return differing;
}

void name_apart(const std::vector<std::span<const Level>>& entries, std::vector<std::string>& names) {
  const std::set<std::string> differing = differing_fields(entries);
  std::set<std::string> distinct;
  for (const std::span<const Level> entry : entries) {
    std::string& name = names[entry[0].entry];
    for (const Field& field : entry[0].fields) {
      if (differing.contains(field.name)) name += fmt::format(" {}={}", field.name, field.text);
    }
    distinct.insert(name);
  }
  if (distinct.size() == entries.size() && differing.size() <= kMaxValuesInName) return;
  for (std::size_t e = 0; e < entries.size(); ++e)
    names[entries[e][0].entry] = fmt::format("{} #{}", entries[e][0].label, e + 1);
}

}  // namespace

std::vector<std::string> method_names(const std::vector<Level>& methods) {
  std::vector<std::string> names;
  std::map<std::string, std::vector<std::span<const Level>>> by_label;
  for (std::size_t first = 0, last = 0; first < methods.size(); first = last) {
    while (last < methods.size() && methods[last].entry == methods[first].entry) ++last;
    names.resize(methods[first].entry + 1);
    names.back() = methods[first].label;
    by_label[names.back()].push_back(std::span(methods).subspan(first, last - first));
  }
  for (const auto& [label, entries] : by_label) {
    if (entries.size() > 1) name_apart(entries, names);
  }
  return names;
}

}  // namespace nashlag
