#include "core/measures/iteration_sample.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace nashlag {
namespace {

/// The first iterations of the strata.
using Cuts = std::vector<std::uint32_t>;

double squared_jump(const Drift& drift, std::size_t row) {
  const std::vector<double>& before = drift.rows[(row + drift.rows.size() - 1) % drift.rows.size()];
  double squares = 0;
  for (std::size_t j = 0; j < before.size(); ++j)
    squares += (drift.rows[row][j] - before[j]) * (drift.rows[row][j] - before[j]);
  return squares;
}

/// Deals `strata` to the jumps in proportion to their squares, as losses grow. Those that get none are so many,
/// or so small, that any sample is fair to them.
void deal_to_jumps(const Drift& drift, std::uint32_t first, std::uint32_t last, double strata,
                   std::map<std::uint32_t, std::size_t>& by_iteration) {
  // Step s begins at iteration s * every + 1.
  const auto every = static_cast<std::uint64_t>(drift.period);
  const std::uint64_t begin = std::max<std::uint64_t>((first + every - 2) / every, 1);
  const std::uint64_t end = (last - 1) / every + 1;
  const std::uint64_t rows = drift.rows.size();
  const std::uint64_t end_of_cycle = std::min(end, begin + rows);
  double total = 0;
  for (std::uint64_t s = begin; s < end_of_cycle; ++s) {
    const std::uint64_t repeats = (end - s + rows - 1) / rows;
    total += static_cast<double>(repeats) * squared_jump(drift, s % rows);
  }
  for (std::uint64_t s = begin; s < end_of_cycle; ++s) {
    const double share = strata * (squared_jump(drift, s % rows) / total);
    for (std::uint64_t step = s; share >= 1 && step < end; step += rows)
      by_iteration[static_cast<std::uint32_t>(step * every + 1)] += static_cast<std::size_t>(share);
  }
}

/// At most `count` strata of the iterations in [first, end), which widen in proportion to the time since
/// `first`. It returns how many it has made, since none is narrower than the pair that it gives.
std::size_t add_widening(std::uint32_t first, std::uint32_t end, std::size_t count, Cuts& cuts) {
  std::size_t made = 0;
  for (std::uint32_t k = first; k < end && made < count; ++made) {
    cuts.push_back(k);
    const double age = k - first + 1;
    const double growth = exp(log(Lanes((end - first + 1) / age)) / static_cast<double>(count - made))[0];
    k += static_cast<std::uint32_t>(std::max(age * (growth - 1), 2.0));
  }
  return made;
}

Cuts cuts_for(std::uint32_t first, std::uint32_t last, std::size_t strata, std::span<const Drift> drifts) {
  std::map<std::uint32_t, std::size_t> jumps;
  const auto stepping = static_cast<double>(std::ranges::count(drifts, Drift::kSteps, &Drift::type));
  for (const Drift& drift : drifts) {
    if (drift.type == Drift::kSteps)
      deal_to_jumps(drift, first, last, static_cast<double>(strata) / 2 / stepping, jumps);
  }
  Cuts cuts = {first};
  for (auto jump = jumps.begin(); jump != jumps.end(); ++jump) {
    const auto next = std::next(jump);
    strata -= add_widening(jump->first, next == jumps.end() ? last + 1 : next->first, jump->second, cuts);
  }
  if (first == 1) strata -= add_widening(first, last + 1, strata / 2, cuts);
  for (std::uint64_t s = 1; s < strata; ++s)
    cuts.push_back(first + static_cast<std::uint32_t>(s * (last - first + 1) / strata));
  cuts.push_back(last + 1);
  std::ranges::sort(cuts);
  return cuts;
}

}  // namespace

std::vector<SampledIteration> sample_iterations(std::uint32_t first, std::uint32_t last, std::size_t count,
                                                std::span<const Drift> drifts) {
  const Cuts cuts = last - first < count ? Cuts{first, last + 1} : cuts_for(first, last, count / 2, drifts);
  Sequence random(1, Purpose::kResampling);
  std::vector<SampledIteration> sample;
  for (std::size_t s = 0; s + 1 < cuts.size(); ++s) {
    const std::uint32_t width = cuts[s + 1] - cuts[s];
    if (width <= 2 || last - first < count) {
      for (std::uint32_t k = cuts[s]; k < cuts[s + 1]; ++k) sample.push_back({k, 1});
      continue;
    }
    const auto one = static_cast<std::uint32_t>(random.below(width));
    const auto other = static_cast<std::uint32_t>((one + 1 + random.below(width - 1)) % width);
    sample.push_back({cuts[s] + std::min(one, other), width / 2.0});
    sample.push_back({cuts[s] + std::max(one, other), width / 2.0, true});
  }
  return sample;
}

}  // namespace nashlag
