#include <fmt/format.h>

#include "core/formula/checks.h"
#include "core/formula/extended.h"

namespace nashlag::formula {
namespace {

constexpr double kAgreement = 1e-7;

struct Sample {
  Joint x, of_costs, of_potential;
};

Joint derivatives_at(const std::vector<Term>& derivatives, const std::vector<double>& values) {
  Joint numbers;
  for (const Term& derivative : derivatives) numbers.push_back(value_of(derivative, values));
  return numbers;
}

/// By block. Where a slope passes through 0, its own size says nothing of its rounding.
std::vector<double> typical_derivatives(const std::vector<Sample>& samples, const std::vector<Block>& blocks) {
  std::vector<double> typical;
  std::vector<double> sizes(samples.size());
  for (const Block& block : blocks) {
    for (std::size_t s = 0; s < samples.size(); ++s)
      sizes[s] = std::fmax(block.largest(samples[s].of_costs), 0);
    std::sort(sizes.begin(), sizes.end());
    typical.push_back(sizes[sizes.size() * 3 / 4]);
  }
  return typical;
}

}  // namespace

void require_exact_potential(const Model& model, const Origins& origins, GameOracle& oracle) {
  const Space& space = oracle.space();
  Sequence random(7, Purpose::kSearch);
  std::vector<Sample> samples(sample_count(model.graph));
  for (Sample& sample : samples) {
    sample.x = oracle.random_inner_point(random);
    const std::vector<double> values = saturated_values_at(model.graph, sample.x);
    sample.of_costs = derivatives_at(model.derivatives, values);
    sample.of_potential = derivatives_at(model.potential_derivatives, values);
  }
  const std::vector<double> typical = typical_derivatives(samples, oracle.blocks());
  for (const Sample& sample : samples) {
    const Joint paid = along_hulls(space, sample.of_costs);
    const Joint risen = along_hulls(space, sample.of_potential);
    for (std::size_t b = 0; b < typical.size(); ++b) {
      const Block& block = oracle.blocks()[b];
      const double gap = block.gap(paid, risen);
      if (!(gap >
            kAgreement * (block.largest(sample.of_costs) + block.largest(sample.of_potential) + typical[b])))
        continue;
      std::size_t j = block.first;
      while (std::abs(paid[j] - risen[j]) < gap) ++j;
      const Slice& i = *std::find_if(space.players().begin(), space.players().end(),
                                     [&](const Slice& player) { return j < player.last; });
      origins.potential.formula->reject(
          fmt::format("disagrees with the costs: at {}, the cost of player {} has the slope {:.9g} in its "
                      "coordinate {}, and the "
                      "potential has {:.9g}. Mend it, or leave it out",
                      describe_point(space, i.index, sample.x), i.index, paid[j], j - i.first, risen[j]));
    }
  }
}

}  // namespace nashlag::formula
