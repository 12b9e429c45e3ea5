#include "experiments/read/seeds.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/input/value.h"
#include "experiments/common/limits.h"

namespace nashlag {
namespace {

void check_run_count(const Input& input, std::size_t seeds, std::size_t cells) {
  if (seeds > kMaxRuns / cells) {
    input.reject(fmt::format("makes {:.9g} runs, past the limit of {} runs",
                             static_cast<double>(seeds) * static_cast<double>(cells), kMaxRuns));
  }
}

std::vector<std::uint64_t> listed_seeds(const Input& input, std::size_t cells) {
  if (input.value().items.empty()) input.reject("must hold at least one seed");
  check_run_count(input, input.value().items.size(), cells);
  std::vector<std::uint64_t> seeds;
  for (const Input& item : input.items()) seeds.push_back(item.whole(0, kMaxSeed));
  std::sort(seeds.begin(), seeds.end());
  const auto repeat = std::adjacent_find(seeds.begin(), seeds.end());
  if (repeat != seeds.end()) input.reject(fmt::format("must not repeat a seed, but {} appears twice", *repeat));
  return seeds;
}

}  // namespace

std::vector<std::uint64_t> read_seeds(const Input& input, std::size_t cells) {
  if (input.value().is(Value::Kind::kList)) return listed_seeds(input, cells);
  const bool ranged = input.value().is(Value::Kind::kObject);
  if (ranged) input.allow_only({"from", "to", "by"});
  const std::size_t first = ranged ? input["from"].whole(0, kMaxSeed) : 0;
  const std::size_t last = ranged ? input["to"].whole(first, kMaxSeed) : input.whole(1, kMaxSeed) - 1;
  const std::size_t step = ranged && input.has("by") ? input["by"].whole(1, kMaxSeed) : 1;
  check_run_count(input, (last - first) / step + 1, cells);
  std::vector<std::uint64_t> seeds;
  for (std::size_t seed = first; seed <= last; seed += step) seeds.push_back(seed);
  return seeds;
}

}  // namespace nashlag
